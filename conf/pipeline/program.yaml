# @package _global_
# Any executable, which constructor.command= names.
defaults:
  - override /constructor: program
