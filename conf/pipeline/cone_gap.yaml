# @package _global_
# Fisher and Jaikumar as published: cone seeds, exact assignment and optimal tours.
defaults:
  - override /clusterer: cone_gap
  - override /router: optimal
