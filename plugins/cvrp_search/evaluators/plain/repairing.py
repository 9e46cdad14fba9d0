"""The plain search's two kernels for repair operators; see ``engine.places``."""

from cvrp.compiled import kernel
from cvrp_kernels.integers import index, wide
from cvrp_search.engine.places import LONGEST_SCANNED, offer
from cvrp_search.engine.solution.edits import insert
from cvrp_search.engine.solution.working_solution import (
    ABSENT,
    after,
    before,
    depot_of,
    route_of,
    spare_route,
)
from cvrp_search.engine.workspace import Workspace
from cvrp_search.evaluators.plain.insertion import insertion_cost_behind


@kernel(allocates=False)
def price_places(work: Workspace, _: Workspace, customer: int) -> float:
    """Offer the places beside the nearest customers, in the changed routes, and in a new route."""
    solution, data = work.solution, work.solution.data
    for k in range(data.near_lengths.shape[1]):
        stop = wide(data.near[index(customer), k])
        if route_of(solution, stop) != ABSENT:
            _offer_from(work, customer, before(solution, stop), wide(2))
    for k in range(solution.num_trial_routes):
        r = wide(solution.trial_routes[k])
        size, last = wide(solution.routes[r].size), before(solution, depot_of(solution, r))
        _offer_from(work, customer, last, size + 1 if size <= LONGEST_SCANNED else 2)
    if spare_route(solution) != ABSENT:
        _offer_from(work, customer, depot_of(solution, spare_route(solution)), wide(1))
    return 0.0


@kernel(allocates=False)
def _offer_from(work: Workspace, customer: int, tail: int, count: int) -> None:
    """Offer the cheapest of ``count`` consecutive places, from the one after ``tail`` on."""
    solution, best, least = work.solution, tail, 1e300
    for _ in range(count):
        cost = insertion_cost_behind(solution, customer, tail)
        if cost < least:
            best, least = tail, cost
        tail = after(solution, tail)
    offer(work, best, wide(0), least - solution.data.service_times[index(customer)])


@kernel(allocates=False)
def insert_cheapest(work: Workspace, _: Workspace, customer: int) -> float:
    """Insert a customer at the cheapest of the places that were offered."""
    insert(work.solution, customer, wide(work.places[0].tail))
    return 0.0
