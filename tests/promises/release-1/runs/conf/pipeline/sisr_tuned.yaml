# @package _global_
# sisr, tuned.
defaults:
- override /constructor: cw_parallel
- override /improver:
  - sisr
constructor:
  shape: 1.0
improver:
  sisr:
    removed: 7
    longest_string: 10
    hot: null
    cold: null
budget:
  seconds: null
  per_customer: null
  iterations: 9
  hard_seconds: null
threads: 1
