# @package _global_
# Savings, then set partitioning over pooled routes.
defaults:
  - override /constructor: cw_parallel
  - override /improver: [set_partitioning]
