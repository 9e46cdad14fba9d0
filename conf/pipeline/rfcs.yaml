# @package _global_
# Route first, cluster second.
defaults:
  - override /constructor: rfcs
