# auto beside the record holders, on ten instances of set X.
instance:
  - X-n101-k25
  - X-n157-k13
  - X-n214-k11
  - X-n261-k13
  - X-n308-k13
  - X-n384-k52
  - X-n459-k26
  - X-n573-k30
  - X-n749-k98
  - X-n1001-k43
budget:
  per_customer: 0.024
methods:
  - pipeline=auto,ails2,hygese,pyvrp,ortools
