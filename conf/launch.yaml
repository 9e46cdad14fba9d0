# What a Hydra launcher composes for each batch of runs. The methods are composed before that.
defaults:
  - _self_
  - override hydra/hydra_logging: none
  - override hydra/job_logging: none

batch: 0
# A launcher's settings may refer to these, which the engine fills in.
threads: 1
output: runs

hydra:
  job:
    name: cvrp
    chdir: false
  output_subdir: null
  sweep:
    dir: ${oc.env:CVRP_LAUNCHER_FOLDER,.}
    subdir: .
