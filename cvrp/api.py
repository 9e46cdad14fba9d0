"""The library interface."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from cvrp.data.loading import load_frames, load_with_remarks
from cvrp.data.reading import Reading, columns_text, plain_settings
from cvrp.data.sources import find_source, find_sources
from cvrp.errors import InputError, require_whole
from cvrp.files.npz.batch import format_batch
from cvrp.files.results.table import read_frame
from cvrp.files.text import write_whole
from cvrp.files.vrplib.writer import format_vrplib
from cvrp.model.instance import Instance
from cvrp.pipeline.execute import execute
from cvrp.pipeline.interfaces import Clusterer, Constructor, Improver, Router
from cvrp.pipeline.operators import Acceptance, Order, Ruin
from cvrp.pipeline.registry import ALL_KINDS
from cvrp.pipeline.result import Result

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import ArrayLike


def read(
    source: "str | os.PathLike[str] | pd.DataFrame",
    *,
    rounding: str | None = None,
    max_vehicles: int | str | None = None,
    capacity: float | None = None,
    distances: "str | os.PathLike[str] | pd.DataFrame | ArrayLike | None" = None,
    columns: str | Mapping[str, str] | None = None,
    sheet: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
    shift: float | str | None = None,
    speed: float | None = None,
    service: float | str | None = None,
    max_length: float | None = None,
    open_routes: bool | None = None,
    vehicle_cost: float | None = None,
) -> Instance:
    """Read a VRPLIB file or a customer table, or an instance of the catalog by its name.

    ``test.npz:7`` is the eighth instance of a batch.

    A table and its ``distances`` may be DataFrames, and the distances also an array in the order
    of the table's rows. The options mean what they do on the command line. ``columns`` gives the
    headers of roles: ``"demand:Peso"`` or ``{"demand": "Peso"}``.

    Warns
    -----
    UserWarning
        How a table was read, in a warning that starts with ``Read``; and each guess or oddity.

    Raises
    ------
    InputError
        If the instance cannot be found, downloaded or understood.
    """
    day: tuple[Any, ...] = (shift, speed, service, max_length, open_routes, vehicle_cost)
    reading = Reading(
        rounding,
        max_vehicles,
        capacity,
        None,
        columns_text(columns),
        sheet,
        decimal,
        encoding,
        *day,
    )
    if isinstance(distances, str | os.PathLike):
        reading = replace(reading, distances=os.fspath(distances))
    if isinstance(source, str | os.PathLike) and (distances is None or reading.distances):
        instance, _, remarks = load_with_remarks(find_source(os.fspath(source)), reading)
    else:
        instance, remarks = load_frames(source, distances, reading)
    for remark in filter(None, [remarks.summary, *remarks.doubts]):
        warnings.warn(remark, stacklevel=2)
    return instance


def read_all(source: str | os.PathLike[str], **options: Any) -> list[Instance]:
    """Read every instance of a ``.npz`` batch, a set, a folder or a glob.

    The options are those of :func:`read`, with ``distances`` as a path.
    """
    reading, found = Reading(**plain_settings(options)), []
    said: dict[str, None] = {}
    for own in find_sources(os.fspath(source)):
        instance, _, remarks = load_with_remarks(own, reading)
        said |= dict.fromkeys(filter(None, [remarks.summary, *remarks.doubts]))
        found.append(instance)
    for remark in said:
        warnings.warn(remark, stacklevel=2)
    return found


def write(
    instances: Instance | Iterable[Instance], path: str | os.PathLike[str], *, matrix: bool = False
) -> None:
    """Write one instance as a ``.vrp`` file, or several of one size as a ``.npz`` batch.

    A ``.vrp`` file lists all distances if the format has no name for them, or under ``matrix``.
    It keeps neither the nodes' names nor ``minimize_vehicles``.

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
    else:
        raise InputError("write() puts one instance into a .vrp file, or coordinates into a .npz")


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
    acceptance: str | Acceptance | type[Acceptance] | None = None,
    parameters: Mapping[str, Any] | None = None,
    seconds: float | None = None,
    per_customer: float | None = None,
    iterations: int | None = None,
    threads: int = 1,
    seed: int = 0,
) -> Result:
    """Run one pipeline on one instance. No results are written or tracked.

    Parameters
    ----------
    constructor, clusterer, router, improver
        Names of installed plugins, or your own plugin objects, that replace the pipeline's
        stages. The other stages stay, so ``constructor=`` alone is still followed by the
        search of ``auto``. ``"none"`` removes a stage.
    ruin, order, acceptance
        Operators, by name or as objects or classes, for the improvers that take them: ``auto``
        and ``sisr``. Several ruins make a mixture.
    parameters
        Parameters of named plugins, by their command-line keys:
        ``{"improver.ga.population": 50}``.
    seconds, per_customer, iterations
        When searches stop. The first limit that is reached wins.
    threads
        How many cores ``auto`` may use on one large instance.
    seed
        Under ``iterations`` alone, one seed always gives the same routes.

    Returns
    -------
    Result
        Its status is ``ok``, ``infeasible``, ``skipped``, or after Ctrl-C ``interrupted``.
        An exception in a plugin is raised again.
    """
    from cvrp.config.arguments import draft_method

    if not isinstance(instance, Instance):
        raise InputError("solve() takes an Instance; make one with cvrp.read(path or name)")
    require_whole("seed", seed, least=0)
    plugins = (constructor, clusterer, router, improver, ruin, order, acceptance)
    draft = draft_method(
        {"pipeline": pipeline, "parameters": parameters, "threads": threads}
        | {"seconds": seconds, "per_customer": per_customer, "iterations": iterations}
        | dict(zip(ALL_KINDS, plugins, strict=True))
    )
    result = execute(instance, draft.finish(), seed)
    if result.exception is not None:
        result.exception.add_note(result.error)
        raise result.exception
    return result


def load_results(output: str | os.PathLike[str] = "runs") -> "pd.DataFrame":
    """The rows of ``OUTPUT/results.csv``, one for each run.

    Raises
    ------
    InputError
        If the folder holds no results, or those of a newer format.
    """
    return read_frame(Path(output).expanduser())
