# @package _global_
# Savings, then hybrid genetic search.
defaults:
  - override /constructor: cw_parallel
  - override /improver: [hgs]
