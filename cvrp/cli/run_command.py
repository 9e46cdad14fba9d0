"""Runs and sweeps."""

import argparse
import shlex
from pathlib import Path
from typing import NoReturn

import yaml

from cvrp.cli.progress import Progress
from cvrp.cli.summary import print_summary
from cvrp.config.sweep import Destination, Sweep, compose_sweep
from cvrp.errors import InputError
from cvrp.runner.jobs import plan_jobs
from cvrp.runner.mlflow_store import without_password
from cvrp.runner.run import run_jobs


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `python -m cvrp --help`.")


def parse_flags(words: list[str]) -> argparse.Namespace:
    parser = _Parser(add_help=False, allow_abbrev=False)
    parser.add_argument("overrides", nargs="*")
    parser.add_argument("-m", "--multirun", action="store_true")
    parser.add_argument("-c", "--cfg", choices=["job"])
    parser.add_argument("-cd", "--config-dir", action="append", default=[], type=Path)
    flags = parser.parse_intermixed_args(words)
    for folder in flags.config_dir:
        if not folder.is_dir():
            raise InputError(f"--config-dir {folder} is not a folder")
    return flags


def main(words: list[str]) -> int:
    flags = parse_flags(words)
    sweep = compose_sweep(flags.overrides, flags.multirun, flags.config_dir)
    if flags.cfg:
        _print_configs(sweep)
        return 0
    plan = plan_jobs(sweep)
    progress = Progress(len(plan.jobs))
    for warning in plan.warnings:
        progress.warn(warning)
    try:
        run_jobs(plan.jobs, sweep.destination, sweep.execution, progress)
    finally:
        progress.close()
        if progress.records:
            places = {job.key: place for place, job in enumerate(plan.jobs)}
            progress.records.sort(key=lambda record: places[record.key])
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
