"""The cost, the overload and the overtime of a draft."""

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import flag, index, wide
from cvrp_search.evaluators.general.walk.data import WalkData
from cvrp_search.evaluators.general.walk.draft import Draft, add, begin, end, follow_loads, lay_out
from cvrp_search.evaluators.general.walk.timing import time_route


@kernel(allocates=False)
def price(draft: Draft) -> None:
    """Set all totals of a draft, without any rules."""
    vehicle = draft.data.vehicles[index(draft.kind)]
    lay_out(draft)
    draft.overload = follow_loads(draft) + draft.closed + max(draft.stops - vehicle.max_stops, 0)
    time_route(draft, flag(False))
    draft.cost += vehicle.time_cost * draft.duration
    above = above_limits(draft.data, vehicle, draft.length, draft.driving, draft.duration)
    draft.overtime = draft.warp + above


@inlined
def above_limits(
    data: WalkData, vehicle: np.record, length: float, driving: float, duration: float
) -> float:
    """The time by which a route exceeds the limits on its distance, its driving and its shift."""
    above = max(length - vehicle.max_distance, 0.0) * data.pace
    return above + max(driving - vehicle.max_driving, 0.0) + max(duration - vehicle.shift, 0.0)


@inlined
def draft_alone(draft: Draft, customer: int, kind: int) -> None:
    """Draft the route of one customer, or of a pickup and its delivery."""
    begin(draft, kind)
    add(draft, customer)
    if draft.data.sites[index(customer)].partner:
        add(draft, draft.data.sites[index(customer)].partner)
    end(draft)


@kernel
def costs_alone(draft: Draft, may_open: np.ndarray) -> np.ndarray:
    """``Variant.alone`` and ``Variant.opening``, for the customers and types that ``may_open``."""
    costs = np.full((2, may_open.shape[0], may_open.shape[1]), np.inf)
    for customer in range(1, may_open.shape[0]):
        for kind in range(may_open.shape[1]):
            if may_open[customer, kind] and draft.data.sites[customer].pairs >= 0:
                draft_alone(draft, wide(customer), wide(kind))
                price(draft)
                if draft.overload == draft.closed and not draft.overtime:
                    costs[0, customer, kind] = np.inf if draft.closed else draft.cost
                    costs[1, customer, kind] = draft.cost
    return costs
