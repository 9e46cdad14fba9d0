pipeline: cw_parallel
instance: day.csv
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
shift: 60
speed: 60
service: 5
max_length: null
open_routes: true
vehicle_cost: 7
distances: null
columns: null
sheet: null
encoding: null
start: null
