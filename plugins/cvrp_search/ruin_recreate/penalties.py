"""Adapting the penalty that a route pays for each unit of excess over its limits.

Each route has its own penalty, because an overload saves more distance in a far route than in a
near one.
"""

import numpy as np

from cvrp.compiled import inlined
from cvrp_search import fitted
from cvrp_search.ruin_recreate.params import AnnealingParams
from cvrp_search.solution.working_solution import WorkingSolution, is_infeasible, route_of

HIGHEST_PENALTY = 1e100
# With this penalty on all routes, no move that breaks a limit is ever accepted.
FORBIDDEN = np.array([HIGHEST_PENALTY])


@inlined
def adapt_penalty(solution: WorkingSolution, params: AnnealingParams, customer: int) -> None:
    """Adjust the penalty and the load bonus of the route that holds ``customer``.

    The penalty rises if the route is infeasible. It falls if the route is feasible and at most one
    route in 150 is infeasible. It stays above a floor in proportion to route length / capacity.
    """
    r = route_of(solution, customer)
    route, kept = solution.routes[r], solution.kept_routes[r]
    may_fall = solution.infeasible * fitted.ROUTES_PER_INFEASIBLE <= solution.used
    step = -params.fall / solution.used if may_fall else 0.0
    if is_infeasible(solution, route):
        step = params.rise
    length_per_load = route.length / solution.data.capacity
    route.bonus = kept.bonus = params.load_bonus * length_per_load
    floor = (params.floor + params.load_bonus) * length_per_load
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
