# @package _global_
# VROOM, from the extra "peers".
defaults:
  - override /constructor: vroom
