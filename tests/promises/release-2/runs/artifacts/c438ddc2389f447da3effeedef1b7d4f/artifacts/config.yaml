pipeline: cw_parallel
instance: rays.vrp
seed: 0
constructor:
  _plugin_: cw_parallel
  shape: 1.0
budget:
  seconds: null
  per_customer: null
  iterations: 9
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
distances: null
columns: null
sheet: null
encoding: null
start: null
