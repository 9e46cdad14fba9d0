"""The functions of the library that read, write and solve instances, and load results."""

import datetime
import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from cvrp.errors import InputError, require_whole
from cvrp.formats.npz.batch import format_batch
from cvrp.formats.results.table import read_frame
from cvrp.formats.text import write_whole
from cvrp.formats.vrplib.writer import format_vrplib
from cvrp.instances.loading import load_frames, load_with_remarks
from cvrp.instances.reading import Reading, plain_settings, split_arguments
from cvrp.instances.sources import find_source, find_sources
from cvrp.model.instance import Instance
from cvrp.pipeline.execute import execute
from cvrp.pipeline.interfaces import Clusterer, Constructor, Improver, Router
from cvrp.pipeline.operators import Acceptance, Order, Repair, Ruin
from cvrp.pipeline.result import Result
from cvrp.pipeline.start import start_of
from cvrp.pipeline.stretch_notice import stretch_bar
from cvrp.registry import KINDS, OPERATOR_KINDS
from cvrp.replanning.edits import doubts_about
from cvrp.replanning.plan_file import read_plan
from cvrp.replanning.rest import minutes_of_now, require_plan, rest_of_day

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import ArrayLike


def read(
    source: "str | os.PathLike[str] | pd.DataFrame",
    *,
    rounding: str | None = None,
    max_vehicles: int | str | None = None,
    capacity: float | str | Sequence[float | str] | None = None,
    distances: "str | os.PathLike[str] | pd.DataFrame | ArrayLike | Mapping | None" = None,
    columns: str | Mapping[str, Any] | None = None,
    sheet: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
    shift: float | str | None = None,
    speed: float | None = None,
    service: float | str | None = None,
    max_length: float | None = None,
    open_routes: bool | None = None,
    vehicle_cost: float | None = None,
    fleet: "str | os.PathLike[str] | pd.DataFrame | None" = None,
    depots: "str | os.PathLike[str] | pd.DataFrame | None" = None,
    depot: str | Sequence[float] | None = None,
    durations: "str | os.PathLike[str] | pd.DataFrame | ArrayLike | Mapping | None" = None,
    roads: str | Mapping[str, str] | None = None,
    date: str | None = None,
    unserved: Literal["allow"] | None = None,
    trips: int | Literal["unlimited"] | None = None,
    break_time: float | str | None = None,
    break_window: str | Sequence[Any] | None = None,
    rule: Any = None,
) -> Instance:
    """Read one instance from a file, a DataFrame or the catalog.

    Parameters
    ----------
    source
        The path of a VRPLIB file, of a CSV or xlsx table or of a request in VROOM's JSON; a
        DataFrame; or a name such as ``"X-n101-k25"``.
        ``"test.npz:7"`` is the eighth instance of a batch.
    rounding
        ``"file"``, ``"round"``, ``"floor"``, ``"exact"`` or ``"dimacs"``. The default is the
        convention of the instance's best known cost, or else that of the file.
    max_vehicles
        The most routes allowed: a number, ``"free"``, ``"reference"`` for the best known solution's
        fleet, or ``"fewest"`` to minimise vehicles before cost.
    capacity
        What one vehicle carries. For a file it replaces the file's. For a table it may have a unit,
        or be one for each load: ``["1200kg", "8m3"]``.
    distances
        Road distances for a table: a path, a DataFrame with labels, or an array in the order of the
        table's rows. OSRM's table reply, as a path or a dict, also gives the durations.
    columns
        The header of each role whose column is not found: ``"demand:Peso"`` or
        ``{"demand": "Peso"}``, or the path of a file of such answers. None switches a role off.
    sheet
        The worksheet that holds the customers.
    decimal
        The decimal mark, for numbers such as ``1.250`` that can be read in two ways.
    encoding
        The code page of a text file that is not Unicode, such as ``"cp1251"``.
    shift
        The longest that a route may last: minutes, ``"8h"`` or ``"7:30"``; or the working hours,
        such as ``"07:00-15:00"``. It needs ``speed`` or driving times.
    speed
        Units of distance per hour.
    service
        The minutes at each stop for which the table gives none.
    max_length
        The limit on a route's distance, plus the service times of a VRPLIB file.
    open_routes
        Whether a route ends at its last customer, without returning to the depot.
    vehicle_cost
        What each route adds to the cost, in units of distance.
    fleet, depots
        A table of vehicles and a table of depots for a table of orders: a path or a DataFrame.
    depot
        The depot of orders that hold none: two coordinates, or a label of the distances.
    durations
        Driving times, laid out like ``distances``. A table states its unit; an array has minutes.
    roads
        The address of your OSRM server, which is asked for distances and driving times. Like
        ``distances`` and ``durations``, it may be a dict with an entry for each profile.
    date
        The day to plan, such as ``"2031-05-06"`` or ``"Tue"``, where the orders have several; or
        ``"all"``.
    unserved
        ``"allow"`` to plan as many orders as fit, where not all of them do.
    trips
        The most trips of each vehicle, or ``"unlimited"``.
    break_time, break_window
        Each driver's break: its minutes, and when it may start, such as ``"11:30-13:00"``.
    rule
        Your own limits and costs: a :class:`Rule` as an object, a class or an installed name, or a
        list of them.

    Returns
    -------
    Instance
        The problem, with the depot as node 0.

    Warns
    -----
    UserWarning
        How a table was read, in a warning that starts with ``Read``; and each unused key.

    Raises
    ------
    InputError
        If the instance cannot be found, downloaded or understood. For an unclear table,
        the last line of the message has the likeliest answers.
    """
    arguments = dict(locals())
    del arguments["source"], arguments["rule"]
    settings, tables = split_arguments(arguments)
    reading = Reading(**settings)
    if isinstance(source, str | os.PathLike) and not tables:
        instance, _, remarks = load_with_remarks(find_source(os.fspath(source)), reading)
    else:
        instance, remarks = load_frames(source, tables, reading)
    for remark in filter(None, [remarks.summary, *remarks.doubts]):
        warnings.warn(remark, stacklevel=2)
    return _under(rule, instance)


def _under(rule: Any, instance: Instance) -> Instance:
    return instance if rule is None else replace(instance, rule=rule)


def read_all(source: str | os.PathLike[str], **options: Any) -> list[Instance]:
    """Read every instance of a ``.npz`` batch, a named set, a folder or a glob.

    Parameters
    ----------
    source
        Such as ``"test.npz"``, ``"X"``, ``"data/"`` or ``"data/*.vrp"``.
    **options
        The keyword arguments of :func:`read`. Tables and matrices must be paths.

    Returns
    -------
    list of Instance
        The instances, in the order of the batch, the set or the file names.

    Raises
    ------
    InputError
        If nothing matches, or an instance cannot be read.
    """
    rule = options.pop("rule", None)
    reading, found = Reading(**plain_settings(options)), []
    said: dict[str, None] = {}
    for own in find_sources(os.fspath(source)):
        instance, _, remarks = load_with_remarks(own, reading)
        said |= dict.fromkeys(filter(None, [remarks.summary, *remarks.doubts]))
        found.append(_under(rule, instance))
    for remark in said:
        warnings.warn(remark, stacklevel=2)
    return found


def write(
    instances: Instance | Iterable[Instance], path: str | os.PathLike[str], *, matrix: bool = False
) -> None:
    """Write one instance as ``.vrp`` or as VROOM's ``.json``, or several as a ``.npz`` batch.

    A ``.vrp`` file keeps all features, but no names and not ``minimize_vehicles``.

    Parameters
    ----------
    instances
        An instance, or several of one size for a batch.
    path
        The file to write. Its ending chooses the format.
    matrix
        Whether a ``.vrp`` file lists all distances. It does so anyway if VRPLIB has no name for the
        instance's kind of distance.

    Raises
    ------
    InputError
        If the format cannot state the problem.
    """
    listed = [instances] if isinstance(instances, Instance) else instances
    if isinstance(listed, str) or not isinstance(listed, Iterable):
        raise InputError("write() takes the instances first, and then the path")
    listed, path = list(listed), Path(path).expanduser()
    if not all(isinstance(instance, Instance) for instance in listed):
        raise InputError("write() takes Instance objects; make one with cvrp.read(path or name)")
    if path.suffix.lower() == ".npz" and not matrix:
        write_whole(path, format_batch(listed))
    elif path.suffix.lower() == ".vrp" and len(listed) == 1:
        write_whole(path, format_vrplib(listed[0], "written by cvrp", matrix))
    elif path.suffix.lower() == ".json" and len(listed) == 1:
        from cvrp.formats.vroom.files import format_request

        write_whole(path, format_request(listed[0]))
    else:
        raise InputError(
            "write() puts one instance into a .vrp or .json file, or coordinates into a .npz"
        )


def solve(
    instance: Instance,
    pipeline: str = "auto",
    *,
    constructor: str | Constructor | None = None,
    clusterer: str | Clusterer | None = None,
    router: str | Router | None = None,
    improver: str | Improver | Sequence[str | Improver] | None = None,
    ruin: str | Ruin | type[Ruin] | Sequence[str | Ruin | type[Ruin]] | None = None,
    order: str | Order | type[Order] | None = None,
    repair: str | Repair | type[Repair] | None = None,
    acceptance: str | Acceptance | type[Acceptance] | None = None,
    parameters: Mapping[str, Any] | None = None,
    seconds: float | None = None,
    per_customer: float | None = None,
    iterations: int | None = None,
    threads: int = 1,
    seed: int = 0,
    start: "str | os.PathLike[str] | pd.DataFrame | Result | None" = None,
    now: "str | datetime.time | None" = None,
    change_cost: float | None = None,
) -> Result:
    """Run one pipeline on one instance. Nothing is written to disk or logged to MLflow.

    Parameters
    ----------
    instance
        The problem, from :func:`read` or a constructor of :class:`Instance`.
    pipeline
        The name of a pipeline, such as ``"auto"``, ``"cw_parallel"`` or ``"exact"``.
    constructor, clusterer, router, improver
        Names of installed plugins, or your own plugin objects, that replace the pipeline's stages.
        The other stages stay, so ``constructor=`` alone is still followed by the search of
        ``auto``. ``"none"`` removes a stage.
    ruin, order, repair, acceptance
        Operators, by name or as objects or classes, for the improvers that take them: ``auto`` and
        ``sisr``. Several ruins make a mixture.
    parameters
        Parameters of named plugins, by their command-line keys: ``{"improver.ga.population": 50}``.
    seconds, per_customer, iterations
        The budget: seconds in all, seconds per customer, or iterations of each search. The first
        limit that is reached ends the search. The default is 3 seconds, and stretches to at most 40
        while no plan is feasible.
    threads
        How many cores ``auto`` may use on one large instance.
    seed
        The seed of all random numbers. Under ``iterations`` alone, one seed always gives the same
        routes.
    start
        A plan to begin with, in place of the first stage: the path of a stops file, a workbook or a
        ``.sol`` file, a DataFrame like ``result.stops``, or a result.
    now
        The time of day from which the rest of ``start`` is planned again, such as ``"11:00"``. The
        result has the whole day, and its ``changes``.
    change_cost
        With ``now``, what an order must save to move to another vehicle. The default is the mean
        cost of a stop in ``start``, without fixed costs.

    Returns
    -------
    Result
        The best solution and how the run went. Its status is ``ok``, ``infeasible``, ``skipped``,
        or after Ctrl-C ``interrupted``.

    Raises
    ------
    InputError
        If a name or a value is not valid, or an operator does not compile. Any other exception in a
        plugin is raised again.
    """
    from cvrp.config.arguments import draft_method

    if not isinstance(instance, Instance):
        raise InputError("solve() takes an Instance; make one with cvrp.read(path or name)")
    require_whole("seed", seed, least=0)
    plugins = (constructor, clusterer, router, improver, ruin, order, repair, acceptance)
    draft = draft_method(
        {"pipeline": pipeline, "parameters": parameters, "threads": threads}
        | {"seconds": seconds, "per_customer": per_customer, "iterations": iterations}
        | dict(zip(KINDS | OPERATOR_KINDS, plugins, strict=True)),
        start=None if start is None else "given",
    )
    method, start = draft.finish(), start.stops if isinstance(start, Result) else start
    require_plan(now, start is not None, change_cost)
    if now is not None:
        instance = rest_of_day(instance, read_plan(start), minutes_of_now(now), change_cost)
    elif start is not None:
        method = replace(method, start=(given := start_of(start)))
        for doubt in doubts_about(instance, given.plan) if given.plan else ():
            warnings.warn(doubt, stacklevel=2)
    with stretch_bar(instance.name, method) as on_stretch:
        result = execute(instance, method, seed, on_stretch=on_stretch)
    if result.exception is not None:
        result.exception.add_note(result.error)
        raise result.exception
    return result


def load_results(output: str | os.PathLike[str] = "runs") -> "pd.DataFrame":
    """Read the table of runs of an output folder.

    Parameters
    ----------
    output
        The folder in which the command line or :func:`sweep` stored the runs.

    Returns
    -------
    pandas.DataFrame
        A row for each run, with the columns of ``results.csv``.

    Raises
    ------
    InputError
        If the folder holds no results, or results of a newer format.
    """
    return read_frame(Path(output).expanduser())
