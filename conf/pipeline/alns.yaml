# @package _global_
# Savings, then adaptive large neighbourhood search.
defaults:
  - override /constructor: cw_parallel
  - override /improver: [alns]
