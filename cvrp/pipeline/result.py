"""``Result``: the solution, the status and the timings of one run."""

import math
import os
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from cvrp.check.solution import Solution
from cvrp.errors import InputError, require_choice
from cvrp.formats.results.notes import joined, notes_of_stages
from cvrp.formats.text import write_whole
from cvrp.formats.vrplib.solution import format_solution
from cvrp.model.route import places_of
from cvrp.notation.numbers import format_cost
from cvrp.plan.geojson import format_geojson
from cvrp.plan.map_page import drivers_pages, map_page
from cvrp.plan.pictures.maps import route_map
from cvrp.plan.sheets import Plan
from cvrp.plan.stops_file import format_stops
from cvrp.plan.streets import add_streets
from cvrp.plan.workbook import format_plan_workbook
from cvrp.replanning.changes import Change, changes_of
from cvrp.replanning.day import Day

if TYPE_CHECKING:
    import pandas as pd

Status = Literal["ok", "infeasible", "skipped", "failed", "interrupted"]


class StageResult(NamedTuple):
    """One stage's seconds, the score of what it returned, and what it recorded."""

    kind: str
    name: str
    time: float
    cost: float | None
    vehicles: int | None
    records: dict[str, Any]


def recorded_bounds(stages: Iterable[StageResult]) -> list[float]:
    """The lower bounds that these stages recorded. Infinity means that no plan is feasible."""
    recorded = (stage.records.get("lower_bound") for stage in stages)
    return [float(bound) for bound in recorded if isinstance(bound, Real)]


@dataclass(frozen=True, kw_only=True)
class Result:
    """The outcome of one method on one instance.

    Attributes
    ----------
    status
        ``ok``, ``infeasible``, ``skipped``, ``failed`` or ``interrupted``.
    error
        The reason for any status but ``ok``.
    solution
        The best solution of any stage, or None. It is feasible if the status is ``ok``.
    time
        Seconds on the pipeline's clock.
    stages
        For each stage that ran: ``kind``, ``name``, ``time``, ``cost``, ``vehicles``, ``records``.
    curve
        ``(seconds, cost)`` for each new best feasible solution.
    exception
        What a plugin raised, if the status is ``failed``.
    operators
        The last search's operators with their fields as they ended, by kind and name, as in
        ``result.operators["ruin"]["Mine"]``. The objects that were given stay unchanged.
    memories
        In the same layout, for each operator that used ``view.remember``: an array by customer.
    edit
        If ``start`` was a stops file or a workbook: what its edit adds to the cost, or saves.
    stretch
        If the default budget stretched because no plan was feasible: a sentence that says how far.
    """

    status: Status
    error: str = ""
    solution: Solution | None = None
    time: float = 0.0
    stages: tuple[StageResult, ...] = field(default=(), repr=False)
    curve: tuple[tuple[float, float], ...] = field(default=(), repr=False)
    exception: BaseException | None = field(default=None, repr=False)
    operators: dict[str, dict[str, Any]] = field(default_factory=dict, repr=False, compare=False)
    memories: dict[str, dict[str, Any]] = field(default_factory=dict, repr=False, compare=False)
    edit: str = field(default="", repr=False)
    stretch: str = field(default="", repr=False)

    @property
    def cost(self) -> float | None:
        """The solution's cost, or None if there is no solution."""
        return self.solution.cost if self.solution else None

    @property
    def vehicles(self) -> int | None:
        """The solution's number of routes, or None without a solution."""
        return self.solution.vehicles if self.solution else None

    @property
    def routes(self) -> list[list[int]]:
        """The customers of each route in order, without the depots at its ends.

        A reload between two trips is listed as its depot's place, which is 0 for the first depot.
        """
        if self.solution is None:
            return []
        customers = self.solution.instance.num_customers
        return [places_of(route, customers) for route in self.solution.routes]

    @property
    def lower_bound(self) -> float | None:
        """The highest ``lower_bound`` of any stage, which no solution can beat, or None."""
        return max(filter(math.isfinite, recorded_bounds(self.stages)), default=None)

    @property
    def note(self) -> str:
        """Remarks on the stages, such as that an improver's answer was not used. Often empty."""
        notes = notes_of_stages(stage.records for stage in self.stages)
        return joined([*notes.values(), self.stretch])

    @property
    def stops(self) -> "pd.DataFrame":
        """A DataFrame with a row for each stop, reload and break, as in a run's stops file.

        Customers that are left out follow, without a route and with their reason in ``unserved``.
        It raises :class:`InputError` if there is no solution.
        """
        import pandas as pd

        plan = Plan(self._solved())
        whole = {"route", "stop"} | ({"trip"} if "trips" in plan.instance.features else set())
        return pd.DataFrame(plan.table).astype(
            dict.fromkeys(whole if plan.unserved else (), "Int64")
        )

    @property
    def changes(self) -> "pd.DataFrame":
        """After ``now=``, a DataFrame of what each driver must be told. Otherwise it is empty.

        Its columns are ``vehicle``, ``order`` and ``change``.
        """
        import pandas as pd

        found = changes_of(self.solution) if isinstance(self.solution, Day) else []
        return pd.DataFrame(found, columns=Change._fields)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the solution to a file.

        Parameters
        ----------
        path
            Its ending chooses the format: ``.html`` for the interactive map, ``.zip`` for a page
            for each driver, ``.png`` for a picture, ``.csv``, ``.xlsx`` or ``.geojson`` for the
            stops, ``.sol`` for the routes, or ``.json`` for a reply in VROOM's format.

        Raises
        ------
        InputError
            If the ending is none of these, there is no solution, or the format cannot state it.
        """
        solution, path = self._solved(), Path(path).expanduser()
        formats: dict[str, Callable[[], str | bytes]] = {
            ".html": lambda: map_page(_with_streets(solution), _title(solution)),
            ".zip": lambda: drivers_pages(_with_streets(solution)),
            ".png": lambda: route_map(solution, _title(solution)),
            ".csv": lambda: format_stops(Plan(solution)),
            ".geojson": lambda: format_geojson(_with_streets(solution)),
            ".xlsx": lambda: format_plan_workbook(Plan(solution)),
            ".sol": lambda: format_solution(solution),
            ".json": lambda: _reply(solution),
        }
        require_choice("file ending", path.suffix.lower(), formats)
        write_whole(path, formats[path.suffix.lower()]())

    def _solved(self) -> Solution:
        if self.solution is None:
            raise InputError(f"there are no routes, as the run is {self.status}: {self.error}")
        return self.solution

    def _repr_png_(self) -> bytes | None:
        """In a notebook, a result shows its routes."""
        if self.solution is None:
            return None
        return route_map(self.solution, _title(self.solution))


def _with_streets(solution: Solution) -> Plan:
    if warning := add_streets(plan := Plan(solution)):
        warnings.warn(warning, stacklevel=4)
    return plan


def _reply(solution: Solution) -> str:
    from cvrp.formats.vroom.files import format_reply

    return format_reply(solution)


def _title(solution: Solution) -> str:
    score = f"cost {format_cost(solution.cost)}, {solution.vehicles} vehicles"
    return f"{solution.instance.name}: {score}" + " (infeasible)" * (not solution.feasible)
