"""The places that a repair operator chooses among: a customer's cheapest one in each route.

The plain and the general search price places differently. The view calls their kernels by address,
so an operator is compiled once for both.
"""

from typing import Any

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import index, wide
from cvrp_kernels.structs import Struct
from cvrp_search.compiler.calling import address_of, call_address
from cvrp_search.engine.solution.working_solution import ABSENT, route_of
from cvrp_search.engine.workspace import Workspace

# The cost of a place that does not exist. A place that costs this much is not offered.
NO_PLACE = 1e15
# In a longer ruined route, only the ends and the places beside near customers are priced.
LONGEST_SCANNED = 60


def connect(work: Workspace, search: Struct, price: Any, insert: Any) -> None:
    """Compile a search's two kernels for repairs. Each takes ``search`` twice, and a customer.

    ``price`` calls ``offer`` for each place. ``insert`` puts the customer at ``work.places[0]``.
    """
    kind, work.search = search._numba_type_, search.address
    work.price_code, work.insert_code = (address_of(own, kind, kind) for own in (price, insert))


@kernel(allocates=False)
def offer(work: Workspace, tail: int, kind: int, cost: float) -> None:
    """Keep the place after ``tail`` if it is the cheapest of its route. Empty routes count as one.

    ``kind`` is the vehicle type that an empty route would get. The places stay sorted by cost.
    """
    places, r, slot = work.places, route_of(work.solution, tail), 0
    r = r if work.solution.routes[r].size else wide(ABSENT)
    while slot < work.num_places and places[slot].route != r:
        slot += 1
    if slot == len(places):
        slot -= 1
    if not cost < (places[slot].cost if slot < work.num_places else NO_PLACE):
        return
    work.num_places += slot == work.num_places
    while slot and places[slot - 1].cost > cost:
        places[slot] = places[slot - 1]
        slot -= 1
    place = places[slot]
    place.cost, place.route, place.tail, place.kind = cost, r, tail, kind


@inlined
def count_places(work: Workspace, customer: int) -> int:
    """Price a customer's places, once. It has none unless a repair may insert it."""
    if not (work.is_repairing and customer):
        return 0
    if work.priced != customer:
        work.priced, work.num_places = customer, 0
        for k in range(work.num_removed):
            if work.removed[k] == customer and route_of(work.solution, customer) == ABSENT:
                call_address(work.price_code, work.search, work.search, customer, work.fault)
    return work.num_places


@inlined
def take_cheapest(work: Workspace, customer: int) -> None:
    """Insert a customer at its cheapest place, if it has one."""
    if count_places(work, customer):
        call_address(work.insert_code, work.search, work.search, customer, work.fault)
        work.priced = 0


@kernel(allocates=False)
def end_repair(work: Workspace) -> None:
    """Move the customers that the repair has inserted to the front of ``work.ordered``."""
    ordered, work.is_repairing, work.num_placed = work.ordered, False, 0
    for k in range(work.num_removed):
        customer = ordered[k]
        if route_of(work.solution, customer) != ABSENT:
            for slot in range(k, work.num_placed, -1):
                ordered[slot] = ordered[slot - 1]
            ordered[index(work.num_placed)] = customer
            work.num_placed += 1
