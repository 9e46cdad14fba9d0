"""``State``: what the general evaluator knows of each route, beside the linked lists."""

import numpy as np

from cvrp.compiled import inlined
from cvrp_kernels.integers import index, wide
from cvrp_kernels.structs import Struct
from cvrp_search.engine.solution.working_solution import WorkingSolution
from cvrp_search.engine.workspace import Workspace
from cvrp_search.evaluators.general.params import Params
from cvrp_search.evaluators.general.rule_table import Rules
from cvrp_search.evaluators.general.times import Times, new_times
from cvrp_search.evaluators.general.variant import Variant

# `counted` is the type under which the route stands in `in_use`, or -1 while it is empty.
_ROUTE = np.dtype(
    [(name, "i4") for name in ("kind", "counted", "start", "end")]
    + [(name, "f8") for name in ("distance_cost", "load_penalty", "time_penalty")]
    + [(name, "f8") for name in ("cost", "overload", "overtime", "duration", "room")]
    + [(name, "f8") for name in ("rule_cost", "breach")]  # Parts of `cost` and `overload`.
    + [("closed", "i8")]  # Its closed roads, which are part of `overload` too.
)
_PLACE = np.dtype([("cost", "f8"), ("tail", "u4"), ("kind", "u4")])
# For a route: the last listing in which the rules were asked about it, and what they added.
_ASKED = np.dtype([("listing", "i8"), ("added", "f8")])


class State(Struct):
    """The vehicle, cost and violations of each route, and the sums that make an insertion O(1).

    A route's depot stop stands for its start in the fields that look back, and for its end in those
    that look ahead.
    """

    work: Workspace
    solution: WorkingSolution
    variant: Variant

    routes: np.ndarray
    kept_routes: np.ndarray  # As last committed.
    room: np.ndarray  # For each route and kind of load: the capacity minus the highest load.
    times: Times
    peak_before: np.ndarray  # The highest load up to and including the leg that leaves a stop.
    peak_after: np.ndarray  # The highest load from that leg on.

    counts: np.ndarray  # The vehicles of each type that this solution may use.
    in_use: np.ndarray
    best_types: np.ndarray  # Each route's type in the best solution.
    left_out: np.ndarray  # For each customer. Another thread's customers are absent, but not this.
    scratch: np.ndarray

    # Totals as last committed.
    cost: float = 0.0
    infeasible: int = 0  # Routes that break a limit, plus required customers that are left out.
    missing: int = 0  # Those customers alone.
    total_room: float = 0.0  # The sum of the used routes' room for the first kind of load.

    # The place that `cheapest_place` found last.
    found_tail: int = 0
    found_type: int = 0
    # The penalties of a route that is opened.
    first_load_penalty: float = 1.0
    first_time_penalty: float = 1.0
    # Whether this trial's insertions pay no penalty for closed roads, as later ones may avoid them.
    is_lenient: bool = False

    rules: Rules
    asks_rules: bool  # Whether there are any, except while a trial is undone.
    places: np.ndarray  # What `list_places` found last.
    listing: int = 0  # How often it has been called.
    listed_in: np.ndarray  # For each stop, the last listing of the place after it.
    asked: np.ndarray


def new_state(work: Workspace, variant: Variant, rules: Rules) -> State:
    """Allocate the state of a workspace's solution."""
    solution, (types, kinds) = work.solution, variant.capacities.shape
    routes, stops = len(solution.routes), len(solution.stops)
    return State(
        work=work,
        solution=solution,
        variant=variant,
        routes=np.zeros(routes, _ROUTE),
        kept_routes=np.zeros(routes, _ROUTE),
        room=np.zeros((routes, kinds)),
        times=new_times(solution, variant),
        peak_before=np.zeros((stops, kinds)),
        peak_after=np.zeros((stops, kinds)),
        counts=variant.vehicles["count"].copy(),
        in_use=np.zeros(types, np.int64),
        best_types=np.zeros(routes, np.int64),
        left_out=np.zeros(variant.customers + 1, np.bool_),
        scratch=np.zeros(1, np.uint32),
        rules=rules,
        asks_rules=len(rules.rows) > 0,
        places=np.zeros(stops + types + 1, _PLACE),
        listed_in=np.zeros(stops, np.int64),
        asked=np.zeros(routes, _ASKED),
    )


@inlined
def use_first_penalties(state: State, params: Params) -> None:
    """Take the penalties of routes that are opened from now on."""
    state.first_load_penalty = params.first_load_penalty
    state.first_time_penalty = params.first_time_penalty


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
