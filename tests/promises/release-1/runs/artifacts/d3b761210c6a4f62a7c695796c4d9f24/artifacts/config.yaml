pipeline: cw_parallel
instance: unreadable.vrp
seed: 0
constructor:
  _plugin_: cw_parallel
  shape: 1.0
budget:
  seconds: null
  per_customer: null
  iterations: null
  hard_seconds: null
threads: 1
rounding: null
max_vehicles: null
capacity: 10
decimal: null
start: null
distances: roads.csv
columns: null
sheet: null
