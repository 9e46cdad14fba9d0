"""``State``: what the general evaluator knows of each route, beside the linked lists."""

from typing import Any

import numpy as np

from cvrp.compiled import inlined
from cvrp_kernels.integers import index, wide
from cvrp_kernels.structs import Struct
from cvrp_search import fitted
from cvrp_search.engine.solution.working_solution import (
    ABSENT,
    WorkingSolution,
    depot_of,
    is_customer,
    route_of,
    spare_route,
)
from cvrp_search.engine.workspace import Workspace
from cvrp_search.evaluators.general.params import Params
from cvrp_search.evaluators.general.variant import Variant

# `counted` is the type under which the route stands in `in_use`, or -1 while it is empty.
_ROUTE = np.dtype(
    [(name, "i4") for name in ("kind", "counted", "start", "end")]
    + [(name, "f8") for name in ("distance_cost", "load_penalty", "time_penalty")]
    + [(name, "f8") for name in ("cost", "overload", "overtime", "duration", "room")]
    + [(name, "f8") for name in ("rule_cost", "breach")]  # Parts of `cost` and `overload`.
    + [("closed", "i8")]  # Its closed roads, which are part of `overload` too.
)


class State(Struct):
    """The vehicle, the cost and the violations of each route.

    A subclass prices routes and insertions: ``JoinedState`` for the features that allow constant
    time, and ``BoundedState`` for all. The trial is compiled for each when it is first needed. An
    *order* is what is inserted as a whole, and has the number of its leader; see
    ``General.orders``.
    """

    work: Workspace
    solution: WorkingSolution
    variant: Variant

    routes: np.ndarray
    kept_routes: np.ndarray  # As last committed.
    counts: np.ndarray  # The vehicles of each type that this solution may use.
    in_use: np.ndarray
    best_types: np.ndarray  # Each route's type in the best solution.
    left_out: np.ndarray  # For each order. Another thread's orders are absent, but not this.
    absences: np.ndarray  # For each order, what a trial pays at most for leaving it out.
    scratch: np.ndarray

    # Totals as last committed.
    cost: float = 0.0
    infeasible: int = 0  # Routes that break a limit, plus required orders that are left out.
    missing: int = 0  # Those orders alone.
    total_room: float = 0.0  # The sum of the used routes' room for the first kind of load.

    # The place that was found last: the stop after which to insert, and a new route's type.
    found_tail: int = 0
    found_type: int = 0
    # The penalties of a route that is opened.
    first_load_penalty: float = 1.0
    first_time_penalty: float = 1.0
    absence: float = np.inf  # As in `Params`.
    # Whether this trial's insertions may use closed roads and break limits, as later ones may mend
    # that. Its result is judged like any other.
    is_lenient: bool = False

    rules: Any  # The `Rules`.
    asks_rules: bool  # Whether there are any, except while a trial is undone.

    def reloads(self, is_best: bool) -> np.ndarray | None:
        """The ``Plan.reloads`` of the best solution, or of the current one."""
        raise NotImplementedError

    @staticmethod
    def repair_kernels() -> tuple[Any, Any]:
        """The two kernels for repair operators; see ``engine.places``."""
        raise NotImplementedError

    def refresh(self, r: int) -> None:
        """Compute all that is known of route ``r`` from its customers and its vehicle type."""

    def complete_ruin(self) -> None:
        """Make ``work.removed`` a list of orders, each of which is removed whole."""

    def served_by(self, order: int) -> int:
        """The customer or pickup that serves an order, or 0 if it is in no route."""
        raise NotImplementedError

    def any_member(self, order: int) -> int:
        """A random one of the customers or pickups that can serve an order."""
        raise NotImplementedError

    def find_place(self, order: int, bound: float, thorough: bool) -> float:
        """The least that inserting an order adds to the penalised cost, if it is below ``bound``.

        It notes that place, or else sets ``found_tail`` to 0. Only likely places are tried. If
        ``thorough``, all positions of the ruined routes are among them.
        """
        raise NotImplementedError

    def find_anywhere(self, order: int, best: float) -> float:
        """Try all positions of all routes, after ``find_place`` has returned ``best``.

        If that found no place, ``best`` is its bound. This returns what ``find_place`` would.
        """
        raise NotImplementedError

    def note_new_route(self, member: int, r: int, kind: int) -> None:
        """Note the empty route ``r`` as the place of a member, on a vehicle of this type."""

    def insert(self, order: int) -> None:
        """Insert an order at the place that was noted last."""

    def choose_members(self) -> float:
        """Choose anew who serves the groups at the last insertion. Returns what that saves."""
        raise NotImplementedError

    def drop_if_unpaid(self, order: int, prize: float) -> None:
        """Take an order out of any route, if that saves more than this prize."""

    def may_cut(self, stop: int) -> bool:
        """Whether the stops after this one may move to another route."""
        raise NotImplementedError

    def lateness(self, route: np.record, tail: int, head: int, length: float) -> float:
        """About how late a route becomes by a new arc of this length, to another route's stop."""
        raise NotImplementedError

    def save(self, r: int) -> None:
        """Keep what the links do not tell of a route of a new best solution."""


def shared_fields(work: Workspace, variant: Variant, rules: Any) -> dict[str, Any]:
    """Allocate the fields that each kind of state has."""
    routes = len(work.solution.routes)
    return {
        "work": work,
        "solution": work.solution,
        "variant": variant,
        "routes": np.zeros(routes, _ROUTE),
        "kept_routes": np.zeros(routes, _ROUTE),
        "counts": variant.vehicles["count"].copy(),
        "in_use": np.zeros(len(variant.vehicles), np.int64),
        "best_types": np.zeros(routes, np.int64),
        "left_out": np.zeros(variant.customers + 1, np.bool_),
        "absences": np.full(variant.customers + 1, np.inf),
        "scratch": np.zeros(1, np.uint32),
        "rules": rules,
        "asks_rules": len(rules.rows) > 0,
    }


@inlined
def use_first_penalties(state: State, params: Params) -> None:
    """Take the penalties of routes that are opened from now on, and the cost of an absence."""
    state.absence = params.absence
    state.first_load_penalty = params.first_load_penalty
    state.first_time_penalty = params.first_time_penalty


@inlined
def prize_of(state: State, order: int) -> float:
    """What a trial pays for leaving an order out."""
    prize, weight = state.variant.sites[index(order)].prize, state.variant.weights[index(order)]
    return min(prize, state.absences[index(order)], state.absence * weight if weight else prize)


@inlined
def stand_in(state: State, customer: int) -> int:
    """The customer itself, or else the other member of its group that is in a route."""
    if not state.variant.has_groups or route_of(state.solution, customer) != ABSENT:
        return customer
    return state.served_by(wide(state.variant.leaders[index(customer)])) or customer


@inlined
def is_careful(state: State) -> bool:
    """Whether the current trial is one of the few that also try unlikely places."""
    return state.work.trial % fitted.CAREFUL_EVERY == 0


@inlined
def is_available(state: State, kind: int) -> bool:
    """Whether a vehicle of this type is unused."""
    return state.in_use[index(kind)] < state.counts[index(kind)]


@inlined
def breaks_limit(route: np.record) -> bool:
    """Whether a route has any overload or overtime."""
    return route.overload + route.overtime > 0


@inlined
def penalised(route: np.record) -> float:
    """A route's cost plus its penalties."""
    return route.cost + route.load_penalty * route.overload + route.time_penalty * route.overtime


@inlined
def routes_change(state: State) -> float:
    """What the current trial has added to the penalised cost of the routes so far."""
    solution, change = state.solution, 0.0
    for k in range(solution.num_trial_routes):
        r = wide(solution.trial_routes[k])
        route, kept = state.routes[r], state.kept_routes[r]
        change += route.cost - kept.cost + route.load_penalty * (route.overload - kept.overload)
        change += route.time_penalty * (route.overtime - kept.overtime)
    return change


@inlined
def begin_refresh(state: State, r: int) -> bool:
    """Take note of a route's vehicle type and depots, and return whether it has any customer."""
    route, is_used = state.routes[r], state.solution.routes[r].size > 0
    vehicle = state.variant.vehicles[index(route.kind)]
    route.start, route.end, route.distance_cost = vehicle.start, vehicle.end, vehicle.distance_cost
    state.work.route_types[r] = route.kind
    _count_vehicle(state, route, is_used)
    if is_used:
        mend_depot_arcs(state, r)
    else:
        route.cost = route.overload = route.overtime = route.duration = route.room = 0.0
        route.rule_cost, route.breach, route.closed = 0.0, 0.0, 0
    return is_used


@inlined
def refresh_trial(state: State) -> None:
    """Refresh each route that the current trial has changed."""
    for k in range(state.solution.num_trial_routes):
        state.refresh(wide(state.solution.trial_routes[k]))


@inlined
def _count_vehicle(state: State, route: np.record, is_used: bool) -> None:
    """Make ``in_use`` count a route under its present type, or not at all if it is empty."""
    if route.counted >= 0:
        state.in_use[index(route.counted)] -= 1
    route.counted = route.kind if is_used else -1
    state.in_use[index(route.kind)] += is_used


@inlined
def mend_depot_arcs(state: State, r: int) -> None:
    """Give a route's first and last arc their true lengths. The edits assume the first depot.

    This needs no entry in the undo log, because an undone route is refreshed.
    """
    solution, variant, route = state.solution, state.variant, state.routes[r]
    depot = solution.stops[depot_of(solution, r)]
    out, back = variant.away[route.start, depot.next], variant.home[route.end, depot.prev]
    solution.routes[r].length += out - depot.out + back - depot.into
    depot.out = solution.stops[depot.next].into = out
    depot.into = solution.stops[depot.prev].out = back


@inlined
def empty_route(state: State) -> int:
    """A route that this trial has emptied, or else a spare one, or else ``ABSENT``."""
    solution = state.solution
    for k in range(solution.num_trial_routes):
        if solution.routes[solution.trial_routes[k]].size == 0:
            return wide(solution.trial_routes[k])
    return spare_route(solution)


@inlined
def prepare_route(state: State, r: int, kind: int) -> None:
    """Give an empty route its type before it is filled. An unused one gets the first penalties."""
    route = state.routes[r]
    route.kind = kind
    if state.solution.kept_routes[r].size == 0:
        route.load_penalty, route.time_penalty = state.first_load_penalty, state.first_time_penalty


@inlined
def take_place(state: State, order: int) -> None:
    """Insert an order at the place that was found last."""
    r = route_of(state.solution, state.found_tail)
    if state.solution.routes[r].size == 0:
        prepare_route(state, r, state.found_type)
    state.insert(order)


@inlined
def keeps_backhaul_order(state: State, customer: int, tail: int, head: int) -> bool:
    """Whether no pickup would precede a delivery, or begin a route, with ``customer`` there."""
    solution, is_backhaul = state.solution, state.variant.is_backhaul
    if is_backhaul[index(customer)]:
        ends = not is_customer(solution, head) or is_backhaul[index(head)]
        return is_customer(solution, tail) and ends
    return not (is_customer(solution, tail) and is_backhaul[index(tail)])
