"""How a run ended."""

import math
from dataclasses import dataclass, field
from numbers import Real
from typing import Any, Literal, NamedTuple

from cvrp.model.solution import Solution
from cvrp.pictures.maps import route_map

Status = Literal["ok", "infeasible", "skipped", "failed", "interrupted"]


class StageResult(NamedTuple):
    """One stage's seconds, the score of what it returned, and what it recorded."""

    kind: str
    name: str
    time: float
    cost: float | None
    vehicles: int | None
    records: dict[str, Any]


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
    """

    status: Status
    error: str = ""
    solution: Solution | None = None
    time: float = 0.0
    stages: tuple[StageResult, ...] = field(default=(), repr=False)
    curve: tuple[tuple[float, float], ...] = field(default=(), repr=False)
    exception: BaseException | None = field(default=None, repr=False)

    @property
    def cost(self) -> float | None:
        """The solution's total distance."""
        return self.solution.cost if self.solution else None

    @property
    def vehicles(self) -> int | None:
        """The solution's number of routes."""
        return self.solution.vehicles if self.solution else None

    @property
    def routes(self) -> list[list[int]]:
        """The customers of each route in order, without the depot."""
        return [list(route) for route in self.solution.routes] if self.solution else []

    @property
    def lower_bound(self) -> float | None:
        """No solution costs less: the highest ``lower_bound`` that a stage recorded, if any."""
        recorded = [stage.records.get("lower_bound") for stage in self.stages]
        bounds = [float(bound) for bound in recorded if isinstance(bound, Real)]
        return max(filter(math.isfinite, bounds), default=None)

    def _repr_png_(self) -> bytes | None:
        """In a notebook, a result shows its routes."""
        if self.solution is None:
            return None
        instance = self.solution.instance
        title = f"{instance.name}: cost {self.solution.cost:.10g}, {self.vehicles} vehicles"
        return route_map(instance, self.routes, title)
