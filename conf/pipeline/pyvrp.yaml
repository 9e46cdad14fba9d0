# @package _global_
# PyVRP, from the extra "peers".
defaults:
  - override /constructor: pyvrp
