# Methods with the keys that the third release added.
seed: 0
methods:
  - instance=unreadable.vrp pipeline=vroom
  - instance=unreadable.vrp repair=regret
  - instance=unreadable.vrp rule=max_stops rule.max_stops.limit=5
  - instance=unreadable.vrp rule=[max_stops,fuel]
  - instance=unreadable.vrp unserved=allow rounding=dimacs
  - instance=unreadable.vrp capacity=[1200kg,8m3] shift=07:00-15:00 date=2031-05-06
  - instance=visits.csv pipeline=cw_parallel fleet=vans.csv speed=60
