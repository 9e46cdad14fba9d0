# @package _global_
# Clarke and Wright's savings, one route at a time.
defaults:
  - override /constructor: cw_sequential
