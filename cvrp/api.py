"""The library interface."""

import os
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from cvrp.data.loading import load_frames, load_with_remarks
from cvrp.data.reading import Reading
from cvrp.data.sources import find_source
from cvrp.errors import InputError, require_whole, unknown
from cvrp.files.results_table import read_frame
from cvrp.model.instance import Instance
from cvrp.pipeline.execute import execute
from cvrp.pipeline.interfaces import Clusterer, Constructor, Improver, Router
from cvrp.pipeline.operators import Acceptance, Order, Ruin
from cvrp.pipeline.registry import ALL_KINDS, OPERATOR_KINDS, kinds_of
from cvrp.pipeline.result import Result

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import ArrayLike

    from cvrp.config.composer import Composer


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
) -> Instance:
    """Read a VRPLIB file or a customer table, or an instance of the catalog by its name.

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
    if isinstance(columns, Mapping):
        columns = ",".join(f"{role}:{header}" for role, header in columns.items())
    reading = Reading(
        rounding, max_vehicles, capacity, None, columns or None, sheet, decimal, encoding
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
    from cvrp.config.draft import Draft, no_taker

    if not isinstance(instance, Instance):
        raise InputError("solve() takes an Instance; make one with cvrp.read(path or name)")
    if not isinstance(pipeline, str):
        kind = next(iter(kinds_of(pipeline)), "improver")
        raise InputError(f"a pipeline is given by its name; pass a plugin object as {kind}=")
    require_whole("seed", seed, least=0)
    plugins = (constructor, clusterer, router, improver, ruin, order, acceptance)
    chosen = {kind: own for kind, own in zip(ALL_KINDS, plugins, strict=True) if own is not None}
    draft = Draft(_composer(), {"pipeline": pipeline} | chosen)
    for key in (*chosen, *(parameters or ())):
        if key.partition(".")[0] in OPERATOR_KINDS.keys() - draft.config.keys():
            raise no_taker(key)
    known = [key for key in draft.keys if key.partition(".")[0] in ALL_KINDS]
    for key in set(parameters or ()).difference(known):
        raise unknown("parameter", key, known)
    limits = {"seconds": seconds, "per_customer": per_customer, "iterations": iterations}
    draft.set({f"budget.{key}": limit for key, limit in limits.items() if limit is not None})
    draft.set({"threads": threads, **(parameters or {})})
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


@cache
def _composer() -> "Composer":
    from cvrp.config.composer import Composer

    return Composer()
