# auto beside AILS-II on set X, for a split by kind of instance; see benchmarks/kinds.py.
instance: X
budget:
  per_customer: 0.024
methods:
  - pipeline=auto,ails2
