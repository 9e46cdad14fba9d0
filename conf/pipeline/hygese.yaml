# @package _global_
# HGS-CVRP, from the extra "peers".
defaults:
  - override /constructor: hygese
