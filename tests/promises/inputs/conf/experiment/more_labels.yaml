# Methods with the keys that the second release added.
seed: 0
methods:
  - instance=unreadable.vrp pipeline=auto,sisr ruin=strings,radial,random,related,whole_route,worst
  - instance=unreadable.vrp ruin=[strings,radial] ruin.radial.size=20 ruin.strings.removed=15
  - instance=unreadable.vrp order=close,demand,far,random
  - instance=unreadable.vrp acceptance=greedy,record_to_record,threshold
  - instance=unreadable.vrp order.far=3 acceptance=threshold acceptance.scale=2
  - instance=unreadable.vrp pipeline=program constructor.command='solver {instance}' constructor.grace=1
  - instance=rays.vrp pipeline=cw_parallel max_length=26 open_routes=true,false vehicle_cost=7
  - instance=day.csv pipeline=cw_parallel capacity=10 speed=60 shift=45,1h,7:30 service=5
  - instance=day.csv pipeline=cw_parallel capacity=10 encoding=utf-8
