# @package _global_
# Savings, then granular tabu search.
defaults:
  - override /constructor: cw_parallel
  - override /improver: [tabu]
