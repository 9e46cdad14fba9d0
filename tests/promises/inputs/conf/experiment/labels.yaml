# Methods whose labels and run keys are pinned.
seed: 0
methods:
  # A run on an unreadable file gets its label, and needs neither compiling nor a peer.
  - instance=unreadable.vrp pipeline=ails2,alns,auto,cone_gap,cw_ga,cw_parallel,cw_sequential,exact
  - instance=unreadable.vrp pipeline=fj_radar,fj_radar_ga,fj_random,ga,hgs,hygese,insertion
  - instance=unreadable.vrp pipeline=local_search,matching,nearest_neighbor,ortools,petal,pyvrp
  - instance=unreadable.vrp pipeline=rfcs,set_partitioning,sisr,sweep,tabu
  - instance=unreadable.vrp pipeline=auto improver.auto.members=4 threads=2 budget.seconds=0.5
  - instance=unreadable.vrp pipeline=sisr improver.sisr.hot=2.0 improver.sisr.cold=0.01
  - instance=unreadable.vrp clusterer=sweep router=optimal improver=[ga,tabu] improver.ga.split=greedy
  - instance=unreadable.vrp pipeline=fj_radar router=trackpath clusterer.vehicles=3 sheet=Monday
  - instance=rays.vrp,demo-n31 pipeline=cw_parallel seed=7
  - instance=rays.vrp pipeline=auto improver=none constructor.shape=1.5
  - instance=rays.vrp pipeline=cw_parallel budget.seconds=2.0 budget.per_customer=0.1 budget.iterations=9
  - instance=rays.vrp pipeline=cw_parallel budget.hard_seconds=99 rounding=exact capacity=12.5
  - instance=rays.vrp pipeline=cw_parallel max_vehicles=2,free,fewest,reference
  - instance=rays.vrp pipeline=cw_parallel start=rays.sol
  - instance=orders.csv pipeline=cw_parallel capacity=10 decimal=point columns=demand:Peso
  - instance=orders.csv pipeline=cw_parallel capacity=10 distances=roads.csv
