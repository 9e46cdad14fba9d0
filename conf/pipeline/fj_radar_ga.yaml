# @package _global_
# Radar-Radius clusters and TrackPath, then the genetic algorithm.
defaults:
  - override /clusterer: radar_gap
  - override /router: trackpath
  - override /improver: [ga]
