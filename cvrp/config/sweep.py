"""A command line as a sweep: its methods, each with its instances and seeds."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

from cvrp.config.composer import Composer
from cvrp.config.draft import GROUPS, Draft
from cvrp.config.experiment import experiment_grids
from cvrp.config.overrides import Overrides, parse_overrides
from cvrp.errors import InputError, require_whole, suggestion, unknown
from cvrp.pipeline.method import Method
from cvrp.pipeline.registry import KINDS

MULTIRUN_SEEDS = [0, 1, 2]


@dataclass(frozen=True)
class Arm:
    """One method, with the ``instance=`` value and the seeds that it runs on."""

    method: Method
    instance: str
    seeds: list[int]


@dataclass(frozen=True)
class Destination:
    """Where a command's results go. With no URI, MLflow's store lies in the output folder."""

    output: Path
    tracking: bool
    uri: str | None
    experiment: str


@dataclass(frozen=True)
class Execution:
    """How the runs are done. ``launcher`` holds Hydra's own overrides, if they choose one."""

    workers: int = 1
    resume: bool = True
    fail_fast: bool = False
    launcher: tuple[str, ...] = ()
    plot: bool | None = None  # By default, only a lone run is drawn.


@dataclass(frozen=True)
class Sweep:
    """All that a command asks for."""

    arms: list[Arm]
    destination: Destination
    execution: Execution


def compose_sweep(words: Sequence[str], multirun: bool, config_dirs: Sequence[Path] = ()) -> Sweep:
    """Compose and check every method. Nothing is read, run or written yet."""
    for_hydra = [word for word in words if word.lstrip("+~").startswith(("hydra/", "hydra."))]
    launcher = _launcher(for_hydra)
    given = parse_overrides(word for word in words if word not in for_hydra)
    experiments = [name for name in given.pop("experiment", []) if name is not None]
    grids = [grid for name in experiments for grid in experiment_grids(name, given, config_dirs)]
    multirun = multirun or bool(experiments)
    for key, values in given.items():
        if len(values) > 1 and not multirun:
            raise InputError(f"{key} has several values; add -m to sweep over them")

    composer = Composer(config_dirs)
    drafts: list[tuple[Draft, list[Any] | None]] = []
    taken = {*GROUPS, "seed"}
    for grid in grids or [given]:
        axes = {key: values for key, values in grid.items() if key != "seed"}
        for point in product(*axes.values()):
            chosen = dict(zip(axes, point, strict=True))
            draft = Draft(composer, chosen)
            taken |= draft.set(chosen)
            drafts.append((draft, grid.get("seed")))
    _refuse_unused_keys(grids or [given], taken, [draft for draft, _ in drafts])

    arms = [
        Arm(draft.finish(), str(draft.config["instance"]), _seeds(draft, seeds, multirun))
        for draft, seeds in drafts
    ]
    settings = {(_destination(d.config), _execution(d.config, launcher)) for d, _ in drafts}
    if len(settings) > 1:
        raise InputError("output, tracking, workers and resume must be the same for all methods")
    return Sweep(arms, *settings.pop())


def _launcher(words: list[str]) -> tuple[str, ...]:
    names = [word.partition("=")[2] for word in words if "hydra/launcher=" in word]
    if names and names[-1] != "basic":
        return tuple(words)
    if others := [word for word in words if "hydra/launcher=" not in word]:
        raise InputError(
            f"{others[0].partition('=')[0]} has no effect without hydra/launcher=ray, joblib or "
            "submitit_slurm. To choose the folder for results, use output=."
        )
    return ()


def _execution(config: dict[str, Any], launcher: tuple[str, ...]) -> Execution:
    require_whole("workers", config["workers"], least=1)
    resume, fail_fast = (_flag(key, config[key]) for key in ("resume", "fail_fast"))
    plot = None if config["plot"] is None else _flag("plot", config["plot"])
    return Execution(config["workers"], resume, fail_fast, launcher, plot)


def _flag(key: str, value: Any) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{key} must be true or false, not {value!r}")
    return value


def _refuse_unused_keys(grids: list[Overrides], taken: set[str], drafts: list[Draft]) -> None:
    """A stage's parameter applies to the methods that have it; it is an error if none has."""
    for key in (key for grid in grids for key in grid if key not in taken):
        known = {*GROUPS, "experiment", *(key for draft in drafts for key in draft.keys)}
        stage, _, name = key.rpartition(".")
        if below := sorted(other for other in known if other.startswith(f"{key}.")):
            raise InputError(f"'{key}' is a group of keys; set one of {', '.join(below)}")
        if full := sorted(other for other in known if other.endswith(f".{name}")):
            raise InputError(f"unknown key '{key}'. Did you mean '{full[0]}'?")
        if stage.partition(".")[0] in KINDS:
            siblings = [other for other in known if other.startswith(f"{stage}.")]
            hint = suggestion(key, siblings) if siblings else "See `python -m cvrp list`."
            raise InputError(f"no stage of this run has the parameter '{key}'. {hint}")
        raise unknown("key", key, known)


def _seeds(draft: Draft, given: list[Any] | None, multirun: bool) -> list[int]:
    values = [value for value in given or [draft.config["seed"]] if value is not None]
    seeds = [seed for value in values for seed in (value if isinstance(value, list) else [value])]
    for seed in seeds:
        require_whole("seed", seed, least=0)
    return seeds or (MULTIRUN_SEEDS if multirun else [0])


def _destination(config: dict[str, Any]) -> Destination:
    tracking = config["tracking"]
    enabled = _flag("tracking.enabled", tracking["enabled"])
    uri = tracking["uri"] or os.environ.get("MLFLOW_TRACKING_URI") or None
    output = Path(str(config["output"])).expanduser()
    return Destination(output, enabled, uri, str(tracking["experiment"]))
