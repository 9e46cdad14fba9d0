# @package _global_
# The genetic algorithm, from random clusters.
defaults:
  - override /clusterer: random_gap
  - override /router: nn
  - override /improver: [ga]
