"""Adapting the penalty on excess.

Each route has its own, as a far route gains more by an overload than a near one does.
"""

import numpy as np

from cvrp.compiled import inlined
from cvrp_search.ruin_recreate.params import AnnealingParams
from cvrp_search.solution.working_solution import WorkingSolution, is_infeasible, route_of

HIGHEST_PENALTY = 1e100
# At this penalty on all routes, no move that breaks a limit ever pays.
FORBIDDEN = np.array([HIGHEST_PENALTY])
# Penalties may fall while at most one route among this many is infeasible.
_ROUTES_PER_INFEASIBLE = 150
_REPAIR_RISE = 1.25


@inlined
def adapt_penalty(solution: WorkingSolution, params: AnnealingParams, customer: int) -> None:
    """Adapt the penalty and the load bonus of a random customer's route."""
    r = route_of(solution, customer)
    route, kept = solution.routes[r], solution.kept_routes[r]
    may_fall = solution.infeasible * _ROUTES_PER_INFEASIBLE <= solution.used
    step = -params.fall / solution.used if may_fall else 0.0
    if is_infeasible(solution, route):
        step = params.rise
    length_per_load = route.length / solution.data.capacity
    route.bonus = kept.bonus = params.load_bonus * length_per_load
    floor = (params.floor + params.load_bonus) * length_per_load
    penalty = max(route.penalty * (1 + step / route.size), floor)
    route.penalty = kept.penalty = min(penalty, HIGHEST_PENALTY)


def raise_penalties(solution: WorkingSolution, routes: np.ndarray, inflation: float) -> None:
    """Raise the penalties of some routes by a step, and those of all by a factor."""
    penalties = solution.routes["penalty"]
    penalties[routes] *= _REPAIR_RISE
    penalties[1:] = np.minimum(penalties[1:] * inflation, HIGHEST_PENALTY)
    solution.kept_routes["penalty"][1:] = penalties[1:]
