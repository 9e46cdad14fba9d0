# @package _global_
# Savings, with the mergers chosen by matching.
defaults:
  - override /constructor: matching
