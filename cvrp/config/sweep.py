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
class Sweep:
    """All that a command asks for."""

    arms: list[Arm]
    destination: Destination


def compose_sweep(words: Sequence[str], multirun: bool, config_dirs: Sequence[Path] = ()) -> Sweep:
    """Compose and check every method. Nothing is read, run or written yet."""
    given = parse_overrides(words)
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
    destinations = {_destination(draft.config) for draft, _ in drafts}
    if len(destinations) > 1:
        raise InputError("output and tracking must be the same for all methods of a sweep")
    return Sweep(arms, destinations.pop())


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
    if not isinstance(tracking["enabled"], bool):
        raise InputError(f"tracking.enabled must be true or false, not {tracking['enabled']!r}")
    uri = tracking["uri"] or os.environ.get("MLFLOW_TRACKING_URI") or None
    output = Path(str(config["output"])).expanduser()
    return Destination(output, tracking["enabled"], uri, str(tracking["experiment"]))
