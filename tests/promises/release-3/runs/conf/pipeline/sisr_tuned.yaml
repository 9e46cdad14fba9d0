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
    opening_move: 0.5
    focus: 0.45
    far_route: 0.3
    thorough: null
    overloads: true
    removed: 7
    longest_string: 10
    hot: null
    cold: null
ruin:
  strings:
    removed: 10
    longest_string: 10
order:
  random: 4
  demand: 4
  far: 2
  close: 1
budget:
  seconds: null
  per_customer: null
  iterations: 9
  hard_seconds: null
threads: 1
