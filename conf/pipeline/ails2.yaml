# @package _global_
# AILS-II, from the extra "peers".
defaults:
  - override /constructor: ails2
