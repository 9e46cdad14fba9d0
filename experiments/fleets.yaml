# auto beside PyVRP with the vehicles of the best known plan, and beside HGS on X with the fewest.
budget:
  per_customer: 0.024
methods:
  - >-
    pipeline=auto
    instance=C1_10_4,R1_10_5,R2_10_7,RC1_10_9,R108,ORTEC-VRPTW-ASYM-1b04e289-d1-n246-k26,X256-FSMF,MD-PR11A,PC-C1_10_5,X-n548-66-k33
  - pipeline=auto,pyvrp instance=C1_10_4 max_vehicles=90,92
  - pipeline=auto,pyvrp instance=R1_10_5 max_vehicles=91,93
  - pipeline=auto,pyvrp instance=R2_10_7 max_vehicles=21,23
  - pipeline=auto,pyvrp instance=RC1_10_9 max_vehicles=90,92
  - pipeline=auto,pyvrp instance=R108 max_vehicles=10
  - pipeline=auto,pyvrp instance=ORTEC-VRPTW-ASYM-1b04e289-d1-n246-k26 max_vehicles=14
  - pipeline=auto,pyvrp instance=X256-FSMF max_vehicles=9
  - pipeline=auto,pyvrp instance=MD-PR11A max_vehicles=30
  - pipeline=auto,pyvrp instance=PC-C1_10_5 max_vehicles=18
  - pipeline=auto,pyvrp instance=X-n548-66-k33 max_vehicles=33
  - pipeline=auto,hygese instance=X-n101-k25 max_vehicles=25
  - pipeline=auto,hygese instance=X-n157-k13 max_vehicles=13
  - pipeline=auto,hygese instance=X-n176-k26 max_vehicles=26
  - pipeline=auto,hygese instance=X-n214-k11 max_vehicles=11
  - pipeline=auto,hygese instance=X-n261-k13 max_vehicles=13
  - pipeline=auto,hygese instance=X-n308-k13 max_vehicles=13
  - pipeline=auto,hygese instance=X-n384-k52 max_vehicles=52
  - pipeline=auto,hygese instance=X-n459-k26 max_vehicles=26
  - pipeline=auto,hygese instance=X-n524-k153 max_vehicles=153
  - pipeline=auto,hygese instance=X-n573-k30 max_vehicles=30
  - pipeline=auto,hygese instance=X-n749-k98 max_vehicles=98
  - pipeline=auto,hygese instance=X-n1001-k43 max_vehicles=43
