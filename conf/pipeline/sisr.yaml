# @package _global_
# Savings, then string removal with annealing.
defaults:
  - override /constructor: cw_parallel
  - override /improver: [sisr]
