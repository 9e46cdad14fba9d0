"""``JoinedState``: the ``State`` for the features whose insertions take constant time."""

from typing import Any

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import index, wide
from cvrp_search.engine.places import LONGEST_SCANNED, offer
from cvrp_search.engine.solution.edits import cut_out
from cvrp_search.engine.solution.working_solution import (
    ABSENT,
    after,
    before,
    depot_of,
    is_customer,
    route_of,
)
from cvrp_search.evaluators.general.joined.candidates import EVERYWHERE
from cvrp_search.evaluators.general.joined.insertion import cheapest_place, list_places
from cvrp_search.evaluators.general.joined.joins import ASKED, PLACE, Joins
from cvrp_search.evaluators.general.joined.refresh import insert_customer, refresh
from cvrp_search.evaluators.general.joined.rule_places import added_by_rules, cheapest_under_rules
from cvrp_search.evaluators.general.joined.times import arc_warp, new_times
from cvrp_search.evaluators.general.state import penalised, take_place
from cvrp_search.evaluators.general.variant import length_into, length_out

# An instance with any other feature needs a `BoundedState`.
JOINED = frozenset(
    {"windows", "durations", "fleet", "depots", "dimensions", "pickups", "backhauls", "skills"}
    | {"prizes", "unserved", "priorities", "open_ends", "rules", "closed_roads"}
)


class JoinedState(Joins):
    """``State`` documents each method. Each order is one customer here."""

    @classmethod
    def new(cls, **shared: Any) -> "JoinedState":
        """Allocate a state, from the fields that all states have."""
        solution, variant = shared["solution"], shared["variant"]
        routes, stops, (types, kinds) = (
            len(solution.routes),
            len(solution.stops),
            variant.capacities.shape,
        )
        return cls(
            **shared,
            room=np.zeros((routes, kinds)),
            times=new_times(solution, variant),
            peak_before=np.zeros((stops, kinds)),
            peak_after=np.zeros((stops, kinds)),
            places=np.zeros(stops + types + 1, PLACE),
            listed_in=np.zeros(stops, np.int64),
            asked=np.zeros(routes, ASKED),
        )

    def reloads(self, is_best: bool) -> None:
        return None

    @staticmethod
    def repair_kernels() -> tuple[Any, Any]:
        return _price_places, _insert_cheapest

    @inlined
    def refresh(self, r: int) -> None:
        refresh(self, r)

    @inlined
    def complete_ruin(self) -> None:
        pass

    @inlined
    def served_by(self, order: int) -> int:
        return order * (route_of(self.solution, order) != ABSENT)

    @inlined
    def any_member(self, order: int) -> int:
        return order

    @inlined
    def find_place(self, order: int, bound: float, thorough: bool) -> float:
        return _find(self, order, bound, self.variant.customers * thorough)

    @inlined
    def find_anywhere(self, order: int, best: float) -> float:
        return _find(self, order, np.inf if self.found_tail else best, wide(EVERYWHERE))

    @inlined
    def note_new_route(self, member: int, r: int, kind: int) -> None:
        self.found_tail, self.found_type = depot_of(self.solution, r), kind

    @inlined
    def insert(self, order: int) -> None:
        insert_customer(self, order, self.found_tail)

    @inlined
    def choose_members(self) -> float:
        return 0.0

    @inlined
    def drop_if_unpaid(self, order: int, prize: float) -> None:
        r = route_of(self.solution, order)
        if r != ABSENT and _saving(self, order) > prize:
            tail, served = before(self.solution, order), penalised(self.routes[r])
            cut_out(self.solution, order, 1, self.scratch, 0)
            refresh(self, r)
            if self.asks_rules and penalised(self.routes[r]) + prize > served:
                insert_customer(self, order, tail)

    @inlined
    def may_cut(self, stop: int) -> bool:
        return True

    @inlined
    def lateness(self, route: np.record, tail: int, head: int, length: float) -> float:
        return arc_warp(self.times, route, tail, head, length) if self.variant.is_timed else 0.0

    @inlined
    def save(self, r: int) -> None:
        pass


@inlined
def _find(state: Joins, customer: int, bound: float, longest: int) -> float:
    if state.asks_rules:
        return cheapest_under_rules(state, customer, bound, longest)
    return cheapest_place(state, customer, bound, longest)


@inlined
def _saving(state: Joins, customer: int) -> float:
    """The cost of a customer's detour, or that of its route if it is alone."""
    solution, variant, stop = state.solution, state.variant, state.solution.stops[index(customer)]
    route, tail, head = (
        state.routes[stop.route],
        before(solution, customer),
        after(solution, customer),
    )
    if tail == head:
        return route.cost
    if is_customer(solution, head):
        direct = length_into(variant, route, tail, head)
    else:
        direct = length_out(variant, route, tail, head)
    return (stop.into + stop.out - direct) * route.distance_cost


@kernel(allocates=False)
def _price_places(state: Joins, _: Joins, customer: int) -> float:
    """Offer each of a customer's places, with what the rules add to its cost."""
    for k in range(list_places(state, customer, wide(LONGEST_SCANNED), np.inf)):
        tail, kind, cost = (
            wide(state.places[k].tail),
            wide(state.places[k].kind),
            state.places[k].cost,
        )
        if state.asks_rules:
            cost += added_by_rules(state, customer, tail, kind, cost, False)
        offer(state.work, tail, kind, cost)
    return 0.0


@kernel(allocates=False)
def _insert_cheapest(state: Joins, _: Joins, customer: int) -> float:
    """Insert a customer at the cheapest of the places that were offered."""
    state.found_tail, state.found_type = state.work.places[0].tail, state.work.places[0].kind
    take_place(state, customer)
    return 0.0
