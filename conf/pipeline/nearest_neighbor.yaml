# @package _global_
# Always to the nearest customer who fits.
defaults:
  - override /constructor: nearest_neighbor
