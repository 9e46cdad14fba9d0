# What a Hydra launcher composes for each batch of runs. The methods are composed before that.
defaults:
  - _self_
  - override hydra/hydra_logging: none
  - override hydra/job_logging: none

batch: 0

hydra:
  job:
    name: cvrp
    chdir: false
  output_subdir: null
  sweep:
    dir: ${oc.env:CVRP_LAUNCHER_FOLDER,.}
    subdir: .
