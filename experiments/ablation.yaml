# What each ingredient of auto is worth: it runs once as it is, and once without each.
instance:
  - sample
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
seed: 0
budget:
  per_customer: 0.016
methods:
  - pipeline=auto
  - pipeline=auto ruin=radial
  - pipeline=auto order=random
  - pipeline=auto acceptance=greedy
  - pipeline=auto improver.auto.overloads=false
  - pipeline=auto improver.auto.opening_move=0
  - pipeline=auto improver.auto.breeding=false
