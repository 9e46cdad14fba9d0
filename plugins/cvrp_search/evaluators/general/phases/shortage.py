"""``unserved=allow``: serving as many required customers as possible, and then at least cost.

The search begins with hard limits, and leaves a customer out at a cost above that of any detour. If
everyone fits, all customers become required again, and the usual search with penalties follows.
"""

import math

import numpy as np

from cvrp_search.engine.annealing import anneal
from cvrp_search.evaluators.general.phases.search import GeneralSearch

# An absence costs this many of the dearest single route, plus all prizes.
_ROUTES = 100
# If at most this share of the customers is missing, plus 2, this share of the budget is spent on
# an attempt to serve them all.
_FEW, _ATTEMPT = 0.1, 0.3


def absence_cost(search: GeneralSearch) -> float:
    """The cost of leaving out a required customer."""
    general, alone = search.instance.general, search.variant.opening
    dearest = max(alone[alone < np.inf].max(initial=1.0), general.vehicles["fixed_cost"].max())
    if search.variant.closed_length < math.inf:
        dearest += search.variant.closed_length * general.vehicles["distance_cost"].max()
    cost = _ROUTES * dearest + general.prizes[general.prizes < np.inf].sum()
    return float(min(cost, search.variant.required / 2 / search.variant.weights.max(initial=1)))


def try_to_serve_all(search: GeneralSearch, per_customer: float) -> None:
    """Make all servable customers required if a feasible solution with all of them is found.

    ``per_customer`` is the number of iterations per customer that the whole budget allows.
    """
    absence, plan = search.absence, search.annealer.current()._replace(penalties=None)
    wanted = search.variant.weights > 0
    wanted[list(search.instance.unservable)] = False
    missing = np.count_nonzero(wanted & search.state.left_out)
    if missing > _FEW * len(wanted) + 2 or not _has_room(
        search, wanted & search.instance.general.orders.is_certain
    ):
        return
    search.allow_absence(0)
    search.load_and_complete(plan, search.params)
    if search.solution.best_length == math.inf:
        schedule = search.schedule(per_customer * _ATTEMPT)
        anneal(search, schedule, search.progress + _ATTEMPT * (1 - search.progress))
    if search.solution.best_length == math.inf:
        search.allow_absence(absence)
    search.load(search.best or plan)


def settle_served(search: GeneralSearch, per_customer: float) -> None:
    """Anneal for a share of the budget, and then require exactly the orders that are served.

    Vehicles can be saved only after that, because the orders that are served rank first.
    """
    until = search.progress + _ATTEMPT * (1 - search.progress)
    anneal(search, search.schedule(per_customer * _ATTEMPT), until)
    if plan := search.best:
        search.load(plan)
        search.allow_absence(0)
        search.variant.sites["prize"][search.state.left_out & (search.variant.weights > 0)] = 0.0
        search.load(plan)


def _has_room(search: GeneralSearch, wanted: np.ndarray) -> bool:
    """Whether the largest vehicles together can carry the loads of these customers."""
    general = search.instance.general
    sizes = np.repeat(general.daily_capacities, general.vehicles["count"], axis=0)
    room = np.sort(sizes, axis=0)[::-1][: search.fleet].sum(axis=0)
    loads = (general.deliveries[wanted].sum(axis=0), general.pickups[wanted].sum(axis=0))
    return bool((np.maximum(*loads) <= room).all())
