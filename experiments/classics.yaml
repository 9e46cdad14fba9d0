# The classical heuristics beside each other, on the 27 instances of set A.
instance: A
budget:
  seconds: 1
methods:
  # These draw no random numbers, so one seed is enough.
  - pipeline=cw_parallel,cw_sequential,matching,insertion,nearest_neighbor seed=0
  - pipeline=sweep,petal,cone_gap,fj_radar,rfcs seed=0
  - pipeline=fj_random,ga,local_search,tabu,alns
