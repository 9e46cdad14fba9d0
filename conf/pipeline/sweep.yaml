# @package _global_
# Gillett and Miller's sweep, with 2-opt tours.
defaults:
  - override /clusterer: sweep
  - override /router: two_opt
