"""``BoundedState``: the ``State`` for any features."""

from typing import Any

import numpy as np

from cvrp import Instance
from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import flag, index, wide
from cvrp_kernels.random_stream import below
from cvrp_search.engine.places import offer
from cvrp_search.engine.solution.working_solution import (
    ABSENT,
    after,
    before,
    depot_of,
    is_customer,
)
from cvrp_search.evaluators.general.bounded.edits import (
    complete_ruin,
    drop_if_unpaid,
    insert_found,
    served_member,
)
from cvrp_search.evaluators.general.bounded.groups import exchange_around
from cvrp_search.evaluators.general.bounded.insertion import (
    cheapest_in,
    cheapest_place,
    note_new_route,
)
from cvrp_search.evaluators.general.bounded.marks import MARK, TOTALS, Marks, refresh
from cvrp_search.evaluators.general.state import empty_route, is_careful, take_place
from cvrp_search.evaluators.general.variant import is_metric
from cvrp_search.evaluators.general.walk.draft import Draft

# With only these features, and no duration that counts, the bound of an insertion is its cost.
_EXACTLY_BOUNDED = frozenset(
    {"windows", "durations", "fleet", "depots", "pickups", "backhauls", "skills", "prizes"}
    | {"unserved", "priorities", "pairs", "groups", "profiles", "open_ends", "rates"}
    | {"service_by_type", "max_driving", "max_stops", "dimensions"}
)


class BoundedState(Marks):
    """``State`` documents each method."""

    @classmethod
    def new(cls, instance: Instance, draft: Draft, **shared: Any) -> "BoundedState":
        """Allocate a state, from the fields that all states have."""
        solution, general = shared["solution"], instance.general
        nodes, routes = len(solution.stops) + instance.num_customers + 1, len(solution.routes)
        return cls(
            **shared,
            draft=draft,
            marks=np.zeros(nodes, MARK),
            rooms=np.zeros((nodes, draft.loads.shape[1], 3)),
            totals=np.zeros(routes, TOTALS),
            nodes=np.zeros(len(draft.steps), np.int64),
            later_costs=np.zeros(len(draft.steps)),
            excesses=np.zeros(draft.loads.shape[1]),
            best_reloads=np.zeros(instance.num_customers + 1, np.int64),
            seen_in=np.full(instance.num_customers + 1, -1),
            listed_in=np.zeros(routes, np.int64),
            is_exact=instance.features <= _EXACTLY_BOUNDED and not general.counts_duration,
            is_metric=is_metric(instance),
        )

    def reloads(self, is_best: bool) -> np.ndarray:
        own = self.best_reloads if is_best else self.marks["reload"][: len(self.best_reloads)]
        return own.astype(np.int64)

    @staticmethod
    def repair_kernels() -> tuple[Any, Any]:
        return _price_places, _insert_cheapest

    @inlined
    def refresh(self, r: int) -> None:
        refresh(self, r)

    @inlined
    def complete_ruin(self) -> None:
        complete_ruin(self)

    @inlined
    def served_by(self, order: int) -> int:
        return served_member(self, order)

    @inlined
    def any_member(self, order: int) -> int:
        sites, member, count = self.draft.data.sites, order, 1
        while sites[index(member)].rival != order:
            member, count = wide(sites[index(member)].rival), count + 1
        for _ in range(below(self.work.stream, count) if count > 1 else 0):
            member = wide(sites[index(member)].rival)
        return member

    @inlined
    def find_place(self, order: int, bound: float, thorough: bool) -> float:
        has_shortcuts = is_careful(self) or self.is_lenient or self.variant.closed_length < np.inf
        self.as_if_metric = self.is_metric or not has_shortcuts
        return cheapest_place(self, order, bound, flag(False))

    @inlined
    def find_anywhere(self, order: int, best: float) -> float:
        self.as_if_metric = self.is_metric
        return cheapest_place(self, order, np.inf if self.found_tail else best, flag(True))

    @inlined
    def note_new_route(self, member: int, r: int, kind: int) -> None:
        note_new_route(self, member, r, kind)

    @inlined
    def insert(self, order: int) -> None:
        insert_found(self)

    @inlined
    def choose_members(self) -> float:
        return exchange_around(self, self.found_member) if self.variant.has_groups else 0.0

    @inlined
    def drop_if_unpaid(self, order: int, prize: float) -> None:
        drop_if_unpaid(self, order, prize)

    @inlined
    def may_cut(self, stop: int) -> bool:
        return self.marks[index(stop)].pairs == 0

    @inlined
    def lateness(self, route: np.record, tail: int, head: int, length: float) -> float:
        latest = self.marks[index(before(self.solution, head))].next_latest
        return max(self.marks[index(tail)].leave + length * self.variant.pace - latest, 0.0)

    @inlined
    def save(self, r: int) -> None:
        stop = after(self.solution, depot_of(self.solution, r))
        while is_customer(self.solution, stop):
            self.best_reloads[index(stop)] = self.marks[index(stop)].reload
            stop = after(self.solution, stop)


@kernel(allocates=False)
def _price_places(state: BoundedState, _: BoundedState, order: int) -> float:
    """Offer an order's cheapest place in each route, and in a new one."""
    solution, spare = state.solution, empty_route(state)
    for rank in range(0 if served_member(state, order) else solution.used + solution.opened + 1):
        is_new = rank == solution.used + solution.opened
        r = spare if is_new else wide(solution.ranking[rank])
        if r != ABSENT and (is_new or solution.routes[r].size):
            cost = cheapest_in(state, order, r)
            if state.found_tail:
                offer(state.work, depot_of(solution, r), state.found_type, cost)
    return 0.0


@kernel(allocates=False)
def _insert_cheapest(state: BoundedState, _: BoundedState, order: int) -> float:
    """Insert an order into the cheapest of the routes that were offered."""
    cheapest_in(state, order, wide(state.solution.stops[state.work.places[0].tail].route))
    if state.found_tail:
        take_place(state, order)
    return 0.0
