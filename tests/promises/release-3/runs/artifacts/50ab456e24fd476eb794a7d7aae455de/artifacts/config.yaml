pipeline: auto
instance: rays.vrp
seed: 0
constructor:
  _plugin_: cw_parallel
  shape: 1.0
improver:
  auto:
    _plugin_: auto
    opening_move: 0.5
    focus: 0.45
    far_route: 0.3
    thorough: null
    overloads: true
    members: null
    passes: null
    breeding: true
    load_bonus: 0.4
    diving: true
    exchanges: true
    contraction: true
ruin:
  strings:
    _plugin_: strings
    removed: 10
    longest_string: 10
order:
  _plugin_: mixed
  random: 4
  demand: 4
  far: 2
  close: 1
repair:
  _plugin_: greedy
acceptance:
  _plugin_: annealing
rule:
  max_stops:
    _plugin_: max_stops
    limit: 1
budget:
  seconds: null
  per_customer: null
  iterations: 2000
  hard_seconds: null
threads: 1
rounding: null
max_vehicles: null
capacity: null
decimal: null
shift: null
speed: null
service: null
max_length: null
open_routes: null
vehicle_cost: null
unserved: null
distances: null
columns: null
sheet: null
encoding: null
fleet: null
depots: null
depot: null
durations: null
roads: null
date: null
start: null
