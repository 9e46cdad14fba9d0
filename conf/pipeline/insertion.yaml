# @package _global_
# Mole and Jameson's sequential insertion.
defaults:
  - override /constructor: insertion
