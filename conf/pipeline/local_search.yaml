# @package _global_
# Savings, then local search.
defaults:
  - override /constructor: cw_parallel
  - override /improver: [local_search]
