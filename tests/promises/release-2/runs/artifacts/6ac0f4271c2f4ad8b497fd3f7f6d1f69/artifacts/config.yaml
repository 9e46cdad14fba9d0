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
shift: null
speed: null
service: null
max_length: null
open_routes: null
vehicle_cost: null
distances: roads.csv
columns: null
sheet: null
encoding: null
start: null
