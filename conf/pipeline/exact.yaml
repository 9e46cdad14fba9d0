# @package _global_
# A short run of auto, then a search tree for a proof or a lower bound.
defaults:
  - override /constructor: cw_parallel
  - override /improver: [auto, exact]
improver:
  auto:
    passes: 10000
