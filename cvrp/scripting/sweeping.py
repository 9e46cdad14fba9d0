"""``cvrp.sweep``: the command line's runner and store, for methods that are given in Python."""

import os
from collections.abc import Iterable, Mapping
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cvrp.config.arguments import destination_from, draft_method
from cvrp.config.sweep import MULTIRUN_SEEDS, Arm, Execution, Sweep
from cvrp.errors import InputError, require_whole
from cvrp.formats.results.notes import IDLE_REPAIR, IDLE_RUIN, has_kind
from cvrp.formats.results.table import as_frame, format_row
from cvrp.instances.reading import SETTINGS, plain_settings
from cvrp.instances.sources import Source, find_sources
from cvrp.model.instance import Instance
from cvrp.pipeline.method import LIMITS, Method
from cvrp.registry import ALL_KINDS
from cvrp.runs.coordination.planning import plan_jobs
from cvrp.runs.coordination.progress import Progress
from cvrp.runs.coordination.run import run_jobs
from cvrp.runs.plugin_hashes import forget_fingerprints
from cvrp.scripting.objects import as_sources, pack

if TYPE_CHECKING:
    import pandas as pd

Instances = str | os.PathLike[str] | Instance


def sweep(
    methods: Mapping[str, Mapping[str, Any] | str] | Iterable[str],
    instances: Instances | Iterable[Instances] = "demo",
    *,
    seeds: int | Iterable[int] = tuple(MULTIRUN_SEEDS),
    output: str | os.PathLike[str] = "runs",
    workers: int = 1,
    resume: bool = True,
    fail_fast: bool = False,
    tracking: bool | Mapping[str, Any] = True,
    plot: bool = False,
    progress: bool = True,
    **shared: Any,
) -> "pd.DataFrame":
    """Run methods on instances and seeds, and store each run as the command line does.

    Parameters
    ----------
    methods
        For each label, the arguments of :func:`solve` as a dict, or the name of a pipeline. It may
        also be a list of pipelines. Plugin objects need not be in any package.
    instances
        A name, set, path or glob, an :class:`Instance`, or a list of these.
    seeds
        One seed, or several.
    output
        The folder for results, solutions and MLflow's store.
    workers
        The number of runs to do in parallel, each in its own process.
    resume
        Whether to reuse stored runs. A run is repeated anyway if its plugins' code or values have
        changed.
    fail_fast
        Whether to stop at the first run that fails. The result then lacks the later runs.
    tracking
        Whether to log to MLflow; or where to, as ``{"uri": ..., "experiment": ...}``. A server gets
        the stops, maps and messages of your own instances only with ``"send_data": True``.
    plot
        Whether to draw each run's routes.
    progress
        Whether to show a progress bar, and the reasons of runs that did not succeed.
    **shared
        Arguments for each method that does not give its own, such as ``seconds=1``. Besides those
        of :func:`solve`, a method takes ``hard_seconds`` and the options of :func:`read`, such
        as ``rule``.

    Returns
    -------
    pandas.DataFrame
        A row for each run of this sweep, with the columns of ``results.csv``. A plugin that raises,
        hangs or does not compile gives ``failed`` rows, with the reason in ``error``.

    Raises
    ------
    InputError
        If a method, an instance or a seed is not valid. No run is started then.
    """
    require_whole("workers", workers, least=1)
    forget_fingerprints()
    made = [method_of(label, own, shared) for label, own in _labelled(methods).items()]
    destination, listed = destination_from(output, tracking), seeds_of(seeds)
    sources = sources_of(instances, destination.output)
    execution = Execution(workers, bool(resume), bool(fail_fast), plot=bool(plot), may_fork=False)
    plan = plan_jobs(Sweep([Arm(own, sources, listed) for own in made], destination, execution))
    observer = Progress(plan.jobs, workers, shown=progress)
    for summary in plan.summaries if progress else ():
        observer.say(summary)
    for warning in plan.warnings:
        observer.warn(warning)
    with closing(observer):
        run_jobs(plan.jobs, destination, execution, observer)
    frame = as_frame([format_row(vars(record)) for record in observer.records])
    if progress:
        for (method, status), runs in frame[frame.status != "ok"].groupby(["method", "status"]):
            observer.say(f"{method}: {len(runs)} {status}: {runs.error.iloc[0]}")
        if len(idle := frame[has_kind(frame.note_kinds, IDLE_RUIN, IDLE_REPAIR)]):
            observer.warn(f"{idle.method.iloc[0]}: {idle.note.iloc[0]}")
    return frame


def _labelled(methods: Any) -> dict[str, Mapping[str, Any]]:
    if not isinstance(methods, Mapping):
        names = list(methods) if isinstance(methods, Iterable) else [methods]
        names = [methods] if isinstance(methods, str) else names
        methods = {name: name for name in names} if all(type(n) is str for n in names) else {}
    found = {k: {"pipeline": own} if isinstance(own, str) else own for k, own in methods.items()}
    if not found or not all(isinstance(own, Mapping) for own in found.values()):
        raise InputError("methods must be like {'mine': {'ruin': MyRuin()}, 'stock': 'auto'}")
    for label in found:
        if not isinstance(label, str) or not label.strip():
            raise InputError(f"a method's label must be some text, not {label!r}")
    return found


def method_of(label: str, own: Mapping[str, Any], shared: Mapping[str, Any]) -> Method:
    if "seed" in own or "seed" in shared:
        raise InputError("a sweep takes its seeds as seeds=, for all of its methods")
    if any(own.get(limit) is not None for limit in LIMITS):
        shared = {key: value for key, value in shared.items() if key not in LIMITS}
    arguments = {**shared, **own}
    arguments["parameters"] = {**(shared.get("parameters") or {}), **(own.get("parameters") or {})}
    arguments |= {kind: _packed(arguments[kind]) for kind in ALL_KINDS if kind in arguments}
    try:
        arguments |= plain_settings({key: arguments[key] for key in SETTINGS if key in arguments})
        method = draft_method(arguments).finish()
    except InputError as error:
        raise InputError(f"method '{label}': {error}") from None
    return replace(method, name=label)


def method_under(rule: Any, parameters: Mapping[str, Any] | None) -> Method:
    """A method that only serves to state rules, which are given as for :func:`sweep`."""
    forget_fingerprints()
    for key in (key for key in parameters or () if not key.startswith("rule.")):
        raise InputError(f"parameters= sets only a rule's fields here, and not '{key}'")
    arguments = {"pipeline": "cw_parallel", "rule": _packed(rule), "parameters": parameters}
    return draft_method(arguments).finish()


def _packed(chosen: Any) -> Any:
    if type(chosen) in (list, tuple):
        return [_packed(one) for one in chosen]
    return chosen if chosen is None or isinstance(chosen, str) else pack(chosen)


def seeds_of(seeds: Any) -> list[int]:
    listed = list(seeds) if isinstance(seeds, Iterable) else [seeds]
    for seed in listed or [None]:
        require_whole("each seed", seed, least=0)
    return [int(seed) for seed in listed]


def sources_of(instances: Any, output: Path) -> tuple[Source, ...]:
    is_one = isinstance(instances, str) or not isinstance(instances, Iterable)
    listed = [instances] if is_one or hasattr(instances, "columns") else list(instances)
    if not listed or not all(isinstance(one, str | os.PathLike | Instance) for one in listed):
        raise InputError("instances must be names, paths or Instance objects; see cvrp.read")
    stored = iter(as_sources([one for one in listed if isinstance(one, Instance)], output))
    found = (
        [next(stored)] if isinstance(i, Instance) else find_sources(os.fspath(i)) for i in listed
    )
    return tuple(source for sources in found for source in sources)
