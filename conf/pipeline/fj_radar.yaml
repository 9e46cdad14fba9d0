# @package _global_
# Fisher and Jaikumar, with Radar-Radius seeds.
defaults:
  - override /clusterer: radar_gap
  - override /router: nn
