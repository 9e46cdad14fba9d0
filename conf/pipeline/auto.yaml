# @package _global_
# The strongest built-in pipeline.
defaults:
  - override /constructor: cw_parallel
  - override /improver: [auto]
