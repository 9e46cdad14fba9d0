# @package _global_
# commiv, from the extra "peers".
defaults:
  - override /constructor: commiv
