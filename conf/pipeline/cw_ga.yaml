# @package _global_
# Parallel savings, then the genetic algorithm.
defaults:
  - override /constructor: cw_parallel
  - override /improver: [ga]
