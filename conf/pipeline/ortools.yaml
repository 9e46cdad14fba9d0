# @package _global_
# OR-Tools, from the extra "peers".
defaults:
  - override /constructor: ortools
