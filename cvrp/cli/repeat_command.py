"""``repeat``: run the study of an output folder again, with the code that it stores."""

import math
from dataclasses import replace
from pathlib import Path
from statistics import fmean

from cvrp.cli.arguments import split_paths
from cvrp.cli.summary import print_summary
from cvrp.config.sweep import TRACKING_KEYS, Sweep, compose_sweep
from cvrp.errors import InputError
from cvrp.instances.sources import find_sources
from cvrp.reproducing.repeating import plan_repetition
from cvrp.runs.coordination.planning import plan_jobs
from cvrp.runs.coordination.progress import Progress
from cvrp.runs.coordination.run import run_jobs
from cvrp.runs.record import Record

_KEYS = ("output", "instance", "workers", "resume", "fail_fast", *TRACKING_KEYS)


def main(words: list[str]) -> int:
    paths, options = split_paths(words, _KEYS, 1)
    if not paths and "output" not in options:
        raise InputError("repeat takes the output folder of a study: repeat runs")
    folder = Path(paths[0] if paths else options.pop("output")).expanduser()
    others = find_sources(options.pop("instance")) if "instance" in options else []
    options.setdefault(
        "output", f"{folder.resolve() if folder.name in ('', '..') else folder}-again"
    )
    settings = compose_sweep(["pipeline=cw_parallel", *map("=".join, options.items())], False)
    output = settings.destination.output
    if output.resolve() == folder.resolve():
        raise InputError("the repetition would replace the study's results; give another output=")
    repetition = plan_repetition(folder, others)
    if not repetition.arms:
        raise InputError(
            next(iter(repetition.faults), f"{folder} holds no run that was made there")
        )
    execution = replace(settings.execution, may_fork=False, plot=False)
    plan = plan_jobs(Sweep(repetition.arms, settings.destination, execution))
    progress = Progress(plan.jobs, execution.workers)
    for warning in (*repetition.faults, *repetition.warnings, *plan.warnings):
        progress.warn(warning)
    try:
        run_jobs(plan.jobs, settings.destination, execution, progress)
    finally:
        progress.close()
        if progress.records:
            print_summary(progress.records, output, progress.reused_count)
    print(_agreement(repetition.records, progress.records))
    return int(bool(repetition.faults) or not all(own.succeeded for own in progress.records))


def _agreement(before: list[Record], now: list[Record]) -> str:
    """How the new costs compare with the stored ones."""

    def costs(records: list[Record]) -> dict[tuple[object, ...], float]:
        good = (own for own in records if own.status == "ok" and own.cost is not None)
        return {
            (own.method, own.instance, own.sha256, own.seed, str(own.config["budget"])): own.cost
            or 0
            for own in good
        }

    old, new = costs(before), costs(now)
    pairs = [(old[key], new[key]) for key in old.keys() & new.keys()]
    equal = sum(math.isclose(*pair, rel_tol=1e-9) for pair in pairs)
    sentence = f"{equal} of {len(pairs)} repeated runs have the stored cost."
    if equal < len(pairs):
        change = fmean(100 * (again - first) / (abs(first) or 1) for first, again in pairs)
        sentence += (
            f" On average the cost changed by {change:+.2f}%. Only under budget.iterations does a "
            "search repeat exactly."
        )
    return sentence
