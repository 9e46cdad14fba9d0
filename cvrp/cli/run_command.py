"""Runs and sweeps."""

import shlex
from pathlib import Path

import yaml

from cvrp.cli.arguments import parse_flags
from cvrp.cli.summary import print_summary
from cvrp.config.sweep import Destination, Sweep, compose_sweep
from cvrp.runs.coordination.planning import plan_jobs
from cvrp.runs.coordination.progress import Progress
from cvrp.runs.coordination.run import run_jobs
from cvrp.runs.tracking.mlflow_store import without_password


def main(words: list[str]) -> int:
    flags = parse_flags(words)
    sweep = compose_sweep(flags.overrides, flags.multirun, flags.config_dir)
    if flags.cfg:
        _print_configs(sweep)
        return 0
    plan = plan_jobs(sweep)
    progress = Progress(plan.jobs, sweep.execution.workers)
    for summary in plan.summaries:
        progress.say(summary)
    for warning in plan.warnings:
        progress.warn(warning)
    try:
        run_jobs(plan.jobs, sweep.destination, sweep.execution, progress)
    finally:
        progress.close()
        if progress.records:
            print_summary(progress.records, sweep.destination.output, progress.reused_count)
            if sweep.destination.tracking:
                print(f"Dashboard: {_dashboard(sweep.destination)}")
    return int(not all(record.succeeded for record in progress.records))


def _print_configs(sweep: Sweep) -> None:
    configs = [
        {"pipeline": arm.method.pipeline, "instance": arm.instance, "seed": list(arm.seeds)}
        | arm.method.config
        for arm in sweep.arms
    ]
    print(yaml.safe_dump_all(configs, sort_keys=False, allow_unicode=True), end="")


def _dashboard(destination: Destination) -> str:
    command = ["python", "-m", "cvrp", "ui"]
    if destination.uri is not None:
        if destination.uri.startswith("http"):
            return without_password(destination.uri)
        command.append(f"tracking.uri={without_password(destination.uri)}")
    if destination.output != Path("runs"):
        command.append(f"output={destination.output}")
    return shlex.join(command)
