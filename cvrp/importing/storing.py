"""The ``import`` command and ``cvrp.import_results``, which store results from elsewhere."""

import math
import os
import time
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, replace
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from cvrp.comparison.bounds import undercuts
from cvrp.config.arguments import destination_from
from cvrp.config.sweep import Destination
from cvrp.errors import InputError
from cvrp.formats.results.notes import REMARK, joined
from cvrp.formats.results.table import IMPORTED, REPORTED, as_frame, format_row
from cvrp.formats.vrplib.solution import format_solution, routes_in
from cvrp.importing import outside_results as outside
from cvrp.importing.costs import Claim
from cvrp.importing.instance_names import InstanceNames, Named, Problem
from cvrp.importing.rules import Rules
from cvrp.instances.reading import Reading, plain_settings
from cvrp.instances.sources import Source
from cvrp.notation.numbers import first_few, format_cost, plain
from cvrp.pipeline.method import Stage
from cvrp.pipeline.submissions import BadOutputError, Referee
from cvrp.runs.jobs import run_key
from cvrp.runs.observer import Observer
from cvrp.runs.own_code import own_plugins, rule_label
from cvrp.runs.record import Record, RunResult, package_versions
from cvrp.runs.storage.sources import store_sources
from cvrp.runs.storage.writer import ResultWriter
from cvrp.scripting.sweeping import Instances, method_under, sources_of

if TYPE_CHECKING:
    import pandas as pd


class Imported(NamedTuple):
    """The runs that were read, with messages for the user.

    ``remarks`` say how the file was read, ``doubts`` what to check, and ``faults`` what was not
    stored or is infeasible. ``own_code`` has the user's own rules, whose source is to be stored.
    """

    runs: list[RunResult]
    remarks: list[str]
    doubts: list[str]
    faults: list[str]
    own_code: list[Stage]


def import_results(
    source: str | os.PathLike[str],
    output: str | os.PathLike[str] = "runs",
    *,
    method: str | None = None,
    instances: Instances | Iterable[Instances] | None = None,
    rule: Any = None,
    parameters: Mapping[str, Any] | None = None,
    run_code: bool = False,
    tracking: bool | Mapping[str, Any] = True,
    **options: Any,
) -> "pd.DataFrame":
    """Store results from elsewhere in an output folder, so that they can be compared with runs.

    This is the command ``import``.

    Parameters
    ----------
    source
        A table of costs in CSV or xlsx, a ``.sol`` file or a folder of them, or a ``.npz`` file of
        tours.
    output
        The output folder.
    method
        The label for routes, or for a table that has only one column of costs.
    instances
        The instances, as for :func:`sweep`, if they are neither public nor among the stored runs.
    rule, parameters
        The rules under which the results hold, and the fields of named ones, as for :func:`sweep`.
        Without these and any ``options``, those of the stored runs apply.
    run_code
        Whether routes may be checked by the code of rules that is stored in the output folder.
    tracking
        Whether to log to MLflow; or where to, as ``{"uri": ..., "experiment": ...}``.
    **options
        The keyword arguments of :func:`read` under which the results hold.

    Returns
    -------
    pandas.DataFrame
        The new rows, with the columns of ``results.csv``.

    Warns
    -----
    UserWarning
        For each guess, each suspicious cost, and each result that could not be stored.

    Raises
    ------
    InputError
        If the source cannot be read, or none of its instances is known.
    """
    destination, reading = destination_from(output, tracking), Reading(**plain_settings(options))
    sources = [] if instances is None else list(sources_of(instances, destination.output))
    is_ruled = rule is not None or parameters
    problem = Problem(
        reading, Rules.of_method(method_under(rule, parameters)) if is_ruled else None
    )
    path = Path(source).expanduser()
    found = read_results(path, method, sources, problem, destination.output, run_code)
    store(found, destination, _Warning())
    for message in (*found.remarks, *found.doubts, *found.faults):
        warnings.warn(f"{source}: {message}", stacklevel=2)
    return as_frame([format_row(vars(run.record)) for run in found.runs])


class _Warning(Observer):
    def warn(self, message: str) -> None:
        warnings.warn(message, stacklevel=2)


def store(found: Imported, destination: Destination, observer: Observer) -> None:
    writer = ResultWriter(destination, observer, to_plot=())
    writer.recover()
    store_sources(found.own_code, destination.output, observer.warn)
    writer.connect()
    for run in found.runs:
        writer.write(run)
    writer.flush()


def read_results(
    path: Path,
    method: str | None,
    sources: list[Source],
    problem: Problem,
    output: Path,
    runs_code: bool,
) -> Imported:
    """Read and check all results. It is an error only if none of their instances is known."""
    if not path.exists():
        raise InputError(f"there is no file or folder {path}")
    remarks: list[str] = []
    if not outside.holds_routes(path):
        claims, remarks = outside.table_claims(path, method, problem.reading)
        reading = replace(problem.reading, sheet=None, decimal=None, encoding=None)
        names = InstanceNames(sources, problem._replace(reading=reading), output, runs_code)
    elif not method:
        raise InputError(f"name the method of these routes: import {path} method=NAME")
    elif path.suffix.lower() == ".npz":
        claims = outside.tour_claims(path, method, sources)
        names = InstanceNames(sources, problem, output, runs_code)
    else:
        files = outside.solution_files(path)
        beside = [Source(f.stem, vrp) for f in files if (vrp := f.with_suffix(".vrp")).is_file()]
        names = InstanceNames([*beside, *sources], problem, output, runs_code)
        claims = [outside.solution_claim(file, method, names) for file in files]
    found = _checked(_with_seeds(claims, names), names, path)
    if not found.runs:
        raise InputError(f"{path}: {first_few(found.faults) or 'it holds no cost'}")
    return found._replace(remarks=[*remarks, *dict.fromkeys(names.remarks)])


def _with_seeds(claims: list[Claim], names: InstanceNames) -> dict[str, list[Claim]]:
    """The claims by instance. Those without a seed of their own get the lowest free one.

    So no claim replaces another, even if they spell the instance's name differently.
    """
    claims = [claim._replace(instance=names.one_spelling(claim.instance)) for claim in claims]
    stated, taken = {(c.instance, c.method, c.seed) for c in claims}, set[tuple[Any, ...]]()
    by_instance, counters = defaultdict(list), defaultdict[tuple[str, str], Iterator[int]](count)
    for claim in claims:
        pair = (claim.instance, claim.method)
        if claim.seed is None or (*pair, claim.seed) in taken:
            claim = claim._replace(seed=next(s for s in counters[pair] if (*pair, s) not in stated))
        taken.add((*pair, claim.seed))
        by_instance[claim.instance].append(claim)
    return by_instance


def _checked(claims: dict[str, list[Claim]], names: InstanceNames, path: Path) -> Imported:
    found = Imported([], [], [], [], [])
    for name, own in claims.items():
        try:
            named = names.find(name, needs_instance=own[0].routes is not None)
        except InputError as error:
            found.faults.append(str(error))
            continue
        found.own_code.extend(own_plugins(named.rules.stages, named.source.rules).values())
        for claim in own:
            if claim.routes is None and claim.cost == 0 and named.reference.best_known != 0:
                fault = "a cost of 0 is taken to mean that there is no result, and is not stored"
                found.faults.append(f"{claim.method} on {name}: {fault}")
                continue
            found.runs.append(run := _run(claim, named, path))
            doubts = [*_doubts(claim, run.record, named)]
            run.record.add_notes({REMARK: joined(doubts)})
            found.doubts.extend(f"{claim.method} on {named.source.name}: {own}" for own in doubts)
            if run.record.error:
                found.faults.append(
                    f"{claim.method} on {name} is {run.record.status}: {run.record.error}"
                )
    return found


def _run(claim: Claim, named: Named, path: Path) -> RunResult:
    record = _new_record(claim, named, path)
    if claim.routes is None:
        assert claim.cost is not None
        gap = named.reference.gap(claim.cost)
        record.status, record.cost = "ok", plain(claim.cost)
        record.gap, record.reported_time = (
            None if gap is None else round(gap, 6) + 0.0,
            claim.seconds,
        )
    elif not claim.fault:
        assert named.instance is not None
        try:
            solution = Referee(named.instance, None).check(routes_in(named.instance, claim.routes))
        except BadOutputError as error:
            record.error = str(error)
        else:
            record.score(solution, named.reference)
            record.status = "ok" if solution.feasible else "infeasible"
            record.error = first_few(solution.violations)
            return RunResult(record, format_solution(solution))
    return RunResult(record, "")


def _new_record(claim: Claim, named: Named, path: Path) -> Record:
    origin, source = REPORTED if claim.routes is None else IMPORTED, named.source
    settings = {key: value for key, value in asdict(named.reading).items() if value is not None}
    assert claim.seed is not None
    rules = named.rules
    # As for a run, an edit of a rule keeps the key, so that a second import replaces the first.
    problem = settings | ({"rule": rule_label(rules.identity)} if rules.identity else {})
    return Record(
        key=run_key(source.name, named.reference.sha256, claim.method, claim.seed, origin, problem),
        instance=source.name,
        pipeline=origin,
        method=claim.method,
        origin=origin,
        seed=claim.seed,
        error=claim.fault,
        best_known=named.reference.best_known,
        code="",
        started=time.time(),
        sha256=named.reference.sha256,
        path=source.address,
        config={"pipeline": origin, "instance": str(source), "seed": claim.seed, "file": str(path)}
        | settings
        | dict(rules.config),
        rule=rules.identity,
        sources=dict(rules.sources),
        versions=package_versions(),
    )


def _doubts(claim: Claim, record: Record, named: Named) -> list[str]:
    if record.status != "ok" or record.cost is None:
        return []
    doubts, cost = [], format_cost(record.cost)
    if claim.cost is not None and not math.isclose(claim.cost, record.cost, abs_tol=0.01):
        doubts.append(f"the routes cost {cost}, not the {format_cost(claim.cost)} that is stated")
    floors = {"proven lower bound": named.lower_bound, "best known": named.reference.best_known}
    for what, floor in floors.items():
        if floor is not None and undercuts(record.cost, floor):
            doubts.append(f"the cost {cost} is below the {what}, {format_cost(floor)}")
    return doubts
