"""The text of ``--help``."""

RUN = """\
cvrp: solve capacitated vehicle routing problems, and compare the methods.

Start here
  python -m cvrp                                solve three small built-in instances
  python -m cvrp instance=my.vrp budget.seconds=10
                                                solve your own file
  python -m cvrp pipeline=cw_parallel,fj_radar,auto -m
                                                run three pipelines over three seeds
  python -m cvrp compare                        rank them, and write a report
  python -m cvrp ui                             browse the runs in MLflow's dashboard

A pipeline is a chain of plugins:  (constructor | clusterer) > router > improvers

Keys, written as key=value
  pipeline=NAME          a ready chain (default: auto)
  constructor=NAME       replace the first stage; or clusterer=NAME, or start=FILE.sol
  router=NAME            replace the router
  improver=NAME          replace the improvers; also [a,b], or none
  STAGE.FIELD=VALUE      a plugin's parameter: clusterer.assignment=exact,
                         improver.ga.population=50
  instance=WHAT          a file, folder, glob, public instance (X-n101-k25), set
                         (pilotto), or a comma list of them (default: demo)
  seed=N                 default: 0, or three seeds with -m
  budget.seconds=N       when searches stop (default: 3 seconds); also
                         budget.per_customer=SECONDS and budget.iterations=N
  budget.hard_seconds=N  when a run that has not ended is killed
  threads=N              cores that auto may use on one large instance (default: 1)
  rounding=RULE          file, round, floor or exact
  max_vehicles=N         a fleet limit; or free, fewest, reference
  capacity=N             what a vehicle carries; a CSV or xlsx table needs it
  distances=FILE         a road matrix for a table
  columns=ROLE:HEADER    settle a table that is unclear; also sheet=NAME and
                         decimal=point or comma
  experiment=NAME        a ready sweep, such as pilotto2019
  workers=N              runs at once on this machine (default: 1); for many machines,
                         hydra/launcher=ray or submitit_slurm
  resume=false           repeat the runs that are already done
  fail_fast=true         stop at the first run that fails
  plot=true              save a route map with each run (default: for a lone run)
  output=FOLDER          where all results go (default: runs)
  tracking.uri=URI       an MLflow server; also tracking.experiment=NAME and
                         tracking.enabled=false

Flags
  -m, --multirun         sweep over values such as router=nn,trackpath or seed=range(0,10)
  --cfg job              print the composed config of each method, and run nothing
  --config-dir FOLDER    add your own pipeline/*.yaml and experiment/*.yaml
  --version

Commands, each with its own --help
  list                   the plugins with their parameters, pipelines, experiments and sets
  check INSTANCE FILE    the cost of a solution, and anything wrong with it
  compare                rank the stored runs' methods, and write tables and a report
  tune                   search for better parameters
  fetch SET              download public instances ahead of time
  generate               write a random instance
  ui                     open MLflow's dashboard on this machine
"""

COMMANDS = {
    "list": """\
python -m cvrp list

Show the installed plugins with their parameters and defaults, and the pipelines,
experiments and instance sets.
""",
    "check": """\
python -m cvrp check INSTANCE SOLUTION [key=value ...]

Recompute the cost of a .sol file, and name each thing that is wrong with it.
INSTANCE is a file or a name from the catalog. The exit status is 1 if it is infeasible.
The keys are those by which a run reads a file: rounding=, max_vehicles=, capacity=,
distances=, columns=, sheet= and decimal=.
""",
    "compare": """\
python -m cvrp compare [output=runs] [key=value ...]

Rank the methods of the stored runs, and test which differences hold. Writes report.html,
summary.csv, and the table per instance as CSV, Markdown and LaTeX, into the output folder.

  method=  pipeline=  instance=     keep only these: names, globs or a comma list
  rounding=  max_vehicles=  capacity=  distances=  sheet=
                                    choose among runs with different settings
  tracking.uri=  tracking.experiment=
                                    read an MLflow experiment instead of the folder
""",
    "tune": """\
python -m cvrp tune pipeline=NAME instance=WHAT [key=value ...]

Search for better parameters with Optuna on some of the instances, compare them with the
starting ones on the others, and write a pipeline file. The same command resumes.

  trials=40
  holdout=0.5                       the share of instances that is kept for the comparison
  name=PIPELINE_tuned               the name of the new pipeline
  STAGE.FIELD=interval(1,9)         tune only the parameters that are given a range; also
                                    tag(log,interval(1,99)) or a,b,c
  STAGE.FIELD=VALUE                 start from this value

The keys of a run apply too, such as budget.seconds=, seed= and workers=.
""",
    "fetch": """\
python -m cvrp fetch SET [SET ...]

Download public sets or single instances into the cache. Runs do this on first use anyway.
With CVRP_DATA set, the files SET/NAME.vrp of that folder are checked instead.
""",
    "generate": """\
python -m cvrp generate [key=value ...]

Write a random instance, by the recipe of Uchoa et al. (2017).

  customers=100
  depot=random           central, eccentric or random
  positions=mixed        random, clustered or mixed
  clusters=5             the number of cluster centres
  demands=1-100          unit, 1-10, 5-10, 1-100, 50-100, quadrant or many_small
  route_size=10          customers in an average route; this sets the capacity
  seed=0
  output=instances       a folder, or a file name that ends in .vrp
""",
    "ui": """\
python -m cvrp ui [output=runs] [port=5000] [tracking.uri=URI]

Serve MLflow's dashboard for an output folder on 127.0.0.1, until Ctrl-C.
Without port=, a free port is taken if 5000 is in use.
""",
}
