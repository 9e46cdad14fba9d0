"""The text of ``--help``."""

import textwrap

from cvrp.cli.keys import KEYS


def _keys() -> str:
    lines = []
    for title, keys in KEYS.items():
        lines.append(title)
        for key in keys:
            text = key.meaning + (f" (default: {key.default})" if key.default else "")
            start = f"  {key.name}={key.value}".ljust(27)
            lines += textwrap.wrap(text, 88, initial_indent=start, subsequent_indent=" " * 27)
        lines.append("")
    return "\n".join(lines)


RUN = f"""\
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
The improvers auto and sisr repeat four operators:  ruin > order > repair > acceptance

{_keys()}
Flags
  -m, --multirun         sweep over values such as router=nn,trackpath, seed=range(0,10)
                         or pipeline=glob(cw_*)
  --cfg job              print the composed config of each method, and run nothing
  --config-dir FOLDER    add your own pipeline/*.yaml and experiment/*.yaml
  --version

A value may hold interpolations: 'output=runs/${{now:%F}}' 'seed=${{oc.env:SEED,0}}'

Commands, each with its own --help
  list                   the plugins with their parameters, pipelines, experiments and sets
  check INSTANCE FILE    the cost of a solution, and anything wrong with it
  check output=FOLDER    recheck every stored solution
  import FILE            store a paper's table of costs, or a folder of solutions
  export FILE.npz        write a batch's best routes and costs as arrays
  compare                rank the stored runs' methods, and write tables and a report
  repeat FOLDER          run a stored study again, with its stored code
  evaluate FILE.py       score the operators of a file, for automatic design
  tune                   search for better parameters
  fetch SET              download public instances ahead of time
  generate               write a random instance, or a batch of them
  ui                     open MLflow's dashboard on this machine
  vroom                  answer a request in VROOM's JSON, with VROOM's flags
  serve                  answer such requests over HTTP, as vroom-express does
  new-plugin NAME        write a package with a working plugin, as a start for your own
  check-plugin NAME      try a plugin on edge cases
"""

COMMANDS = {
    "list": """\
python -m cvrp list [--config-dir FOLDER]

Show the installed plugins with their parameters and defaults, and the pipelines,
experiments and instance sets.
""",
    "check": """\
python -m cvrp check INSTANCE SOLUTION [key=value ...]
python -m cvrp check output=FOLDER [instance=WHAT] [run_code=true]

Recompute the cost of a .sol file, a stops file or a workbook, and name each thing that is
wrong with it. With now=, say what becomes of a plan if nothing is planned again.
INSTANCE is a file or a name from the catalog. The exit status is 1 if it is infeasible.
The keys are those by which a run reads a file: rounding=, max_vehicles=, capacity=,
distances=, columns=, sheet=, decimal=, encoding=, rule=, and those of a delivery day.

With output=, recheck the feasibility, cost, vehicles and gap of every stored solution.
instance= says where to find instances that have moved. The exit status is 1 if any fails.
A rule that is not installed is stored as code, which runs only with run_code=true.
""",
    "import": """\
python -m cvrp import TABLE [key=value ...]
python -m cvrp import FOLDER method=NAME [key=value ...]
python -m cvrp import TOURS.npz method=NAME instance=BATCH.npz [key=value ...]

Store results from elsewhere, so that compare ranks them. TABLE is CSV or xlsx, with a column
of instances and one for each method, or with instance,method,cost and maybe seed and time.
Its costs are marked as reported. The routes of .sol files and of tours are checked.

  output=runs
  instance=WHAT                     instances that are neither public nor among the stored runs
  rounding=  max_vehicles=  capacity=  distances=  shift=  rule=  rule.NAME.FIELD=  …
                                    the problem under which the results hold, as for a run;
                                    without any, that of the stored runs
  run_code=true                     let rules that are stored as code in OUTPUT check routes
  sheet=  decimal=  encoding=       how to read TABLE
  tracking.enabled=  tracking.uri=  tracking.experiment=  tracking.send_data=

The exit status is 1 if an instance is unknown or a solution is not feasible; the rest is stored.
""",
    "export": """\
python -m cvrp export TOURS.npz instance=BATCH.npz [key=value ...]

Write the best stored routes of each instance as arrays, for example as labels for learning.
The array actions has a row for each instance, with a 0 after each route, and costs their costs.

  output=runs                       the folder of the runs
  method=  pipeline=  rounding=  rule=  …
                                    choose among the runs, as for compare

An instance without a feasible run gets a row of 0 and the cost NaN. The exit status is then 1.
""",
    "compare": """\
python -m cvrp compare [output=runs] [key=value ...]

Rank the methods of the stored runs, and test which differences hold. Writes report.html,
summary.csv, and the table per instance as CSV, Markdown and LaTeX, into the output folder.

  baseline=NAME                     test only this method against each other one
  charts=pdf                        save each chart in OUTPUT/charts too; pdf or svg
  method=  pipeline=  instance=     keep only these: names, globs or a comma list
  rounding=  max_vehicles=  capacity=  distances=  sheet=  shift=  rule=  rule.NAME.FIELD=  …
                                    choose among runs with different settings
  tracking.uri=  tracking.experiment=
                                    read an MLflow experiment instead of the folder

With MLFLOW_TRACKING_URI set, that store is read, unless output= names a folder of runs.
""",
    "repeat": """\
python -m cvrp repeat FOLDER [output=FOLDER-again] [key=value ...]

Do every run of an output folder again, into another folder, and compare the costs. This runs
the operators and rules that are stored in FOLDER/code, so read them first if you did not write
them. It warns of packages whose versions differ from the study's.

  instance=WHAT                     where to find instances that have moved
  workers=  resume=  fail_fast=
  tracking.enabled=  tracking.uri=  tracking.experiment=  tracking.send_data=
""",
    "evaluate": """\
python -m cvrp evaluate FILE.py [key=value ...]

Score the operators that a file defines, in place of the stock ones of auto. It stops at the
first run that fails. The last line is JSON with valid, gap and error. The gap is the mean
percentage above the best known cost, or where there is none, above the stock operators' cost.

The keys of a run apply, such as instance=, seed=, budget.seconds= and workers=. Here the defaults
are seed=0, output=runs/candidates and tracking.enabled=false. The exit status is 1 if the
candidate is not valid.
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

The keys of a run apply too, such as budget.seconds=, seed= and workers=. The fields of
the operators that keys such as ruin= name are tuned with those of the stages.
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
  features=              names from cvrp.FEATURES but rules, such as windows,fleet or
                         pairs,trips,breaks; backhauls exclude pairs and trips
  seed=0
  output=instances       a folder, or a file name that ends in .vrp; features that VRPLIB
                         cannot state are written to a .npz

With output=NAME.npz and no features, write a batch of the uniform instances of learning-based
work instead. Its keys are count=100, customers=100, seed=0, and capacity=, which has a default
for the usual sizes.

With output=NAME.xlsx, write an invented day for dispatchers: orders with time windows, a fleet
and two depots. With NAME.csv, each of the three gets a file. Its keys are customers=60 and seed=0.
""",
    "ui": """\
python -m cvrp ui [output=runs] [port=5000] [tracking.uri=URI]

Serve MLflow's dashboard for an output folder on 127.0.0.1, until Ctrl-C.
Without port=, a free port is taken if 5000 is in use.
""",
    "vroom": """\
python -m cvrp vroom [FLAG ...] [JSON]

Answer one request in VROOM's JSON, in place of the program vroom. The request is a file, the
last argument or standard input. Standard output holds only the reply, and nothing is stored.

  -i, --input FILE
  -o, --output FILE
  -l, --limit SECONDS       the time limit; starting and compiling do not count
  -x, --explore 0..5        without -l, the effort, which sets a time by the request's size
                            (default: 5)
  -t, --threads N           at most one for each core is used (default: 4)
  -c, --choose-eta          plan mode: time the vehicles' steps and report their violations
  -g, --geometry            add each route's geometry and distances, from the OSRM server
  -a, --host PROFILE:HOST   the OSRM server of a profile; HOST may end in a path
  -p, --port PROFILE:PORT   its port. With only one of the two, the other is 127.0.0.1 or 5000.
                            With neither, no server is called.
  -r, --router osrm         under ors, valhalla or libosrm, a request needs its own matrices
  -v, --version

The exit status is the reply's code: 0 fine, 1 internal error, 2 bad input, 3 routing error.
""",
    "serve": """\
python -m cvrp serve [key=value ...]

Answer requests in VROOM's JSON at POST /, as vroom-express does, until Ctrl-C. GET /health
gives 200 once the search is compiled, and /docs describes the request. Nothing is stored.

  host=127.0.0.1        0.0.0.0 serves every network. There is no password and no TLS.
  port=3000             0 takes a free port
  workers=1             requests that are solved side by side, each in its own process
  roads=URL             the OSRM server for requests without matrices, or car:URL,bike:URL
  origins=URL,URL       web pages that may send requests from a browser; * allows all

The defaults for a request's options l, x, t and g:
  seconds=  effort=5  threads=1  geometry=false

A request beyond a limit is refused at once:
  max_megabytes=200
  max_tasks=5000        a shipment is two tasks
  max_vehicles=1000
  max_locations=7000    the rows of a matrix
  max_windows=100       of one task or break
  max_breaks=30         of one vehicle
  max_loads=100         the numbers in a capacity
  max_steps=20000       the steps of all vehicles
  max_gigabytes=4       the matrices between all tasks, for all profiles
  max_seconds=300       this also caps the time that the effort sets
  max_threads=64        at most one for each core is used
  max_waiting=100       requests beside those that are being solved

  grace=120             a worker is replaced if it takes so many seconds more than the search
                        may. Reading the request and asking OSRM count towards them.
""",
    "new-plugin": """\
python -m cvrp new-plugin NAME [kind=improver]

Write a package into the folder NAME: a small working plugin, a pipeline and a test.
The kind is a stage (constructor, clusterer, router or improver), an operator of auto and
sisr (ruin, order, repair or acceptance), or a rule.
""",
    "check-plugin": """\
python -m cvrp check-plugin NAME [kind=KIND] [FIELD=VALUE ...]

Check that an installed plugin gives valid output on edge cases, declines what it cannot
handle, leaves its input alone, keeps its budget, and repeats itself under one seed.
An operator or a rule is compiled and tried inside auto. The exit status is 1 if a check fails.
""",
}
