# auto on cities and a region of 3,000 to 100,000 customers, in the time that FILO2 took.
seed: 0
methods:
  - pipeline=auto instance=Leuven1 budget.seconds=66
  - pipeline=auto instance=Antwerp1 budget.seconds=74
  - pipeline=auto instance=Brussels1 budget.seconds=77
  # Two threads get 0.6 of the time of one.
  - pipeline=auto instance=Brussels1 budget.seconds=46 threads=2
  - pipeline=auto instance=Flanders2 budget.seconds=136
  - pipeline=auto instance=Trentino-Alto-Adige budget.seconds=187
