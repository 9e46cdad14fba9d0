"""Adapting the penalty that a route pays for each unit of excess over its limits.

Each route has its own penalty, because an overload saves more distance in a far route than in a
near one.
"""

from typing import NamedTuple

import numpy as np

from cvrp.compiled import inlined
from cvrp_search import fitted
from cvrp_search.engine.solution.working_solution import (
    HIGHEST_PENALTY,
    WorkingSolution,
    is_infeasible,
    route_of,
)


class AnnealingParams(NamedTuple):
    """The temperature and the rules for penalties, which stay fixed during one slice.

    Attributes
    ----------
    temperature
        In units of distance.
    progress
        The share of the current annealing that is done.
    rise
        The relative growth of an infeasible route's penalty over one iteration per customer.
    fall
        The same for the decline of a feasible route's penalty, times the number of routes. It
        applies only while nearly all routes are feasible.
    floor
        The least penalty on a unit of excess, as a multiple of route length / capacity.
    """

    temperature: float
    progress: float = 1.0
    rise: float = 0.0
    fall: float = 0.0
    floor: float = 0.0


@inlined
def adapt_penalty(solution: WorkingSolution, params: AnnealingParams, customer: int) -> None:
    """Adjust the penalty of the route that holds ``customer``.

    The penalty rises if the route is infeasible. It falls if the route is feasible and at most one
    route in 150 is infeasible. It stays above a floor in proportion to route length / capacity.
    """
    r = route_of(solution, customer)
    route, kept = solution.routes[r], solution.kept_routes[r]
    may_fall = solution.infeasible * fitted.ROUTES_PER_INFEASIBLE <= solution.used
    step = -params.fall / solution.used if may_fall else 0.0
    if is_infeasible(solution, route):
        step = params.rise
    floor = params.floor * route.length / solution.data.capacity
    penalty = max(route.penalty * (1 + step / route.size), floor)
    route.penalty = kept.penalty = min(penalty, HIGHEST_PENALTY)


def raise_penalties(solution: WorkingSolution, routes: np.ndarray, inflation: float) -> None:
    """Raise the penalties of ``routes`` by 25%, then multiply every route's by ``inflation``.

    No penalty goes above ``HIGHEST_PENALTY``.
    """
    penalties = solution.routes["penalty"]
    penalties[routes] *= fitted.REPAIR_RISE
    penalties[1:] = np.minimum(penalties[1:] * inflation, HIGHEST_PENALTY)
    solution.kept_routes["penalty"][1:] = penalties[1:]
