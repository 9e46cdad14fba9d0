# @package _global_
# Clarke and Wright's savings, all routes at once.
defaults:
  - override /constructor: cw_parallel
