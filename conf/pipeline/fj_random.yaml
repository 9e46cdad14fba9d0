# @package _global_
# Fisher and Jaikumar, with random seeds.
defaults:
  - override /clusterer: random_gap
  - override /router: nn
