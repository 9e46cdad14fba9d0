# @package _global_
# The best cover by petals, with optimal tours.
defaults:
  - override /clusterer: petal
  - override /router: optimal
