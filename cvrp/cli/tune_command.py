"""``tune``: search for better parameters, and test them on instances that the search never saw."""

import re
import shlex
from contextlib import closing
from functools import partial
from statistics import fmean

import pandas as pd

from cvrp.cli.arguments import parse_flags, typed
from cvrp.cli.console import print_table
from cvrp.comparison.significance import instances_needed, paired_tests
from cvrp.config.interpolation import Resolver
from cvrp.config.sweep import Sweep
from cvrp.errors import InputError, require_whole
from cvrp.formats.text import write_whole
from cvrp.runs.coordination.progress import Progress
from cvrp.runs.coordination.run import run_jobs
from cvrp.runs.jobs import Job
from cvrp.runs.record import Record
from cvrp.runs.tracking.mlflow_store import brief
from cvrp.runs.tracking.tracker import Tracker
from cvrp.tuning.space import search_space, split_ranges
from cvrp.tuning.study import best_settings, format_pipeline
from cvrp.tuning.trials import Trials, changes

_DEFAULTS = {"trials": "40", "holdout": "0.5", "name": ""}


def main(words: list[str]) -> int:
    flags = parse_flags(words)
    if flags.cfg:
        raise InputError("--cfg has no effect in tune. To see the method, leave out the word tune.")
    resolver, given = Resolver(), dict(word.partition("=")[::2] for word in flags.overrides)
    own = resolver.texts(
        {"pipeline": "auto"} | {key: given[key] for key in given.keys() & {"pipeline", *_DEFAULTS}}
    )
    count, holdout, name = (own.get(key, default) for key, default in _DEFAULTS.items())
    require_whole("trials", typed(count), least=1)
    if not (isinstance(typed(holdout), float) and 0 < float(holdout) < 1):
        raise InputError(f"holdout must lie between 0 and 1, not {holdout}")
    if not re.fullmatch(r"[\w-]*", name, re.ASCII):
        raise InputError("name may hold only letters, digits, _ and -")
    plain, ranges = split_ranges(
        [w for w in flags.overrides if w.partition("=")[0] not in _DEFAULTS]
    )
    trials = Trials(plain, flags.config_dir, float(holdout), resolver)
    space, run_all = search_space(trials.baseline, ranges, given), partial(_run_all, trials.sweep)

    print(f"Tuning {', '.join(space)}", flush=True)
    settings, gain = best_settings(trials, space, int(count), run_all, partial(print, flush=True))
    tuned, name = trials.method(settings), name or f"{trials.baseline.pipeline}_tuned"
    before, after = trials.run([trials.baseline, tuned], trials.held_out, run_all)
    folder = trials.sweep.destination.output / "conf"
    path = folder / "pipeline" / f"{name}.yaml"
    write_whole(path, format_pipeline(tuned, f"{trials.baseline.pipeline}, tuned."))

    print("\nBest settings:" if settings else "\nNo trial beat the settings that it started from.")
    for key, value in settings.items():
        print(f"  {key}={value}")
    scores = {"tuning_change": gain} | _report(changes(after, before))
    print(f"\nPipeline: {path}")
    print(
        f"Run it:   python -m cvrp {shlex.join(['--config-dir', str(folder), f'pipeline={name}'])}"
    )
    if trials.sweep.destination.tracking:
        try:
            Tracker(trials.sweep.destination).log_summary(f"tune · {name}", settings, scores, path)
        except Exception as error:
            print(f"warning: MLflow failed ({brief(error)}); the same command logs the summary")
    return 0


def _run_all(sweep: Sweep, jobs: list[Job]) -> list[Record]:
    with closing(Progress(jobs, sweep.execution.workers)) as progress:
        run_jobs(jobs, sweep.destination, sweep.execution, progress)
    return progress.records


def _report(found: dict[str, float] | None) -> dict[str, float]:
    if not found:
        print("\nThe held-out instances were not all solved, so there is no comparison.")
        return {}
    print()
    header, mean = ["held-out instance", "tuned against default"], fmean(found.values())
    rows = [[name, f"{change:+.2f}%"] for name, change in [*found.items(), ("mean", mean)]]
    print_table(header, rows, numeric=header[1:])
    (pair,) = paired_tests(pd.DataFrame({"tuned": found.values(), "default": 0.0}))
    if len(found) < instances_needed(2):
        print(f"Too few held-out instances to tell; that takes at least {instances_needed(2)}.")
    elif pair.holds:
        print(f"The {pair.ahead} settings are significantly better (Wilcoxon p = {pair.p:.2g}).")
    else:
        print(f"The difference is not significant (Wilcoxon p = {pair.p:.2g}).")
    return {"held_out_change": mean, "held_out_p": pair.p}
