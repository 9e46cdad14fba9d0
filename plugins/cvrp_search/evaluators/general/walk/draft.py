"""``Draft``: one route as an array of steps, which need not be in the working solution."""

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import index, wide
from cvrp_kernels.structs import Struct
from cvrp_search.evaluators.general.walk.data import WalkData, arc, is_site, stay_at

# A step is the start, a customer, a reload or the end. `length`, `driving` and `cost` are those of
# the arc into it. It stays for `stay`, from a moment between `opens` and `closes`; a customer has
# so many `windows` in that span. `leave` and `warp` are its earliest departure and the time warp so
# far.
_STEP = np.dtype(
    [(name, "i4") for name in ("place", "windows")]
    + [(name, "f8") for name in ("length", "driving", "cost", "stay", "opens", "closes")]
    + [(name, "f8") for name in ("leave", "warp", "arrival", "departure")]
)
# A label's `legs` are recorded for this many breaks. Only rules that read times need them.
MOST_TIMED_BREAKS = 8
# The most labels that are kept for one step and one number of breaks.
MOST_LABELS = 200
_LABEL = np.dtype(
    [(name, "f8") for name in ("warp", "clock", "busy", "no_wait", "on_time", "first", "rested")]
    + [("legs", "i4", (MOST_TIMED_BREAKS,))]
)


class Draft(Struct):
    """Fill it with ``begin``, ``add`` and ``end``. Then ``price`` sets the totals."""

    data: WalkData
    kind: int = 0
    size: int = 0
    steps: np.ndarray
    loads: np.ndarray  # For each step and kind of load: what is aboard on the leg that leaves it.
    labels: np.ndarray  # For two steps in turn, and each number of breaks; see `timing`.
    num_labels: np.ndarray
    label: np.ndarray  # The one that is being extended, and the best one.

    length: float = 0.0
    driving: float = 0.0
    busy: float = 0.0  # The time without waiting and breaks.
    closed: int = 0
    stops: int = 0
    start: float = 0.0
    duration: float = 0.0
    warp: float = 0.0
    cost: float = 0.0
    overload: float = 0.0
    overtime: float = 0.0


def new_draft(data: WalkData) -> Draft:
    """Allocate a draft with room for all customers, and a reload before each."""
    steps, fronts = 2 * data.customers + 2, data.breaks.shape[1]
    return Draft(
        data=data,
        steps=np.zeros(steps, _STEP),
        loads=np.zeros((steps, data.capacities.shape[1])),
        labels=np.zeros((2 * fronts, MOST_LABELS), _LABEL),
        num_labels=np.zeros(2 * fronts, np.int64),
        label=np.zeros(2, _LABEL),
    )


@inlined
def begin(draft: Draft, kind: int) -> None:
    """Start a new route on a vehicle of this type."""
    draft.kind, draft.size, draft.steps[0].place = kind, 1, draft.data.vehicles[index(kind)].start


@inlined
def add(draft: Draft, place: int) -> None:
    """Append a customer, or a reload at a depot's place."""
    draft.steps[index(draft.size)].place = place
    draft.size += 1


@inlined
def end(draft: Draft) -> None:
    """Append the end of the route."""
    add(draft, draft.data.vehicles[index(draft.kind)].end)


@kernel(allocates=False)
def lay_out(draft: Draft) -> None:
    """Give each step its arc, its stay and its hours. Add up the cost, without the duration's."""
    data, steps, vehicle = draft.data, draft.steps, draft.data.vehicles[index(draft.kind)]
    loading, tail = steps[0], wide(steps[0].place)
    _set_hours(loading, vehicle.first_start, vehicle.last_start, vehicle.loading)
    length, driving, stays, cost, closed, stops = (
        0.0,
        0.0,
        vehicle.loading,
        vehicle.fixed_cost,
        0,
        0,
    )
    for k in range(1, draft.size):
        step, place = steps[index(k)], wide(steps[index(k)].place)
        step.length, step.driving, step.cost = arc(data, vehicle, tail, place)
        if is_site(data, place):
            site = data.sites[index(place)]
            _set_hours(step, site.opens, site.closes, stay_at(data, vehicle, tail, place))
            step.windows, loading.opens = site.windows, max(loading.opens, site.release)
            cost, stops = cost + vehicle.service_cost * step.stay + site.fee, stops + 1
        elif k < draft.size - 1:
            depot, loading = data.depots[index(max(place - data.customers, 0))], step
            _set_hours(step, depot.opens, depot.closes, depot.loading)
        else:
            _set_hours(step, -np.inf, vehicle.last_end, 0.0)
        length, driving, stays = length + step.length, driving + step.driving, stays + step.stay
        cost, closed, tail = cost + step.cost, closed + (step.length >= data.closed_length), place
    draft.length, draft.driving, draft.busy = length, driving, driving + stays
    draft.cost, draft.closed, draft.stops = cost, closed, stops


@inlined
def _set_hours(step: np.record, opens: float, closes: float, stay: float) -> None:
    step.opens, step.closes, step.stay, step.windows = opens, closes, stay, 1


@inlined
def trip_end(draft: Draft, first: int) -> int:
    """The step that ends the trip which is loaded at the step ``first``."""
    if draft.size == draft.stops + 2:
        return draft.size - 1
    stop = first + 1
    while is_site(draft.data, draft.steps[index(stop)].place):
        stop += 1
    return stop


@kernel(allocates=False)
def follow_loads(draft: Draft) -> float:
    """Compute the load on each leg, and return the sum of the trips' overloads."""
    data, steps, overload, first = draft.data, draft.steps, 0.0, 0
    while first < draft.size - 1:
        stop = trip_end(draft, first)
        for kind in range(draft.loads.shape[1]):
            load = 0.0
            for k in range(first + 1, stop):
                load += data.deliveries[index(steps[index(k)].place), kind]
            draft.loads[index(first), kind] = peak = load
            for k in range(first + 1, stop):
                load += data.changes[index(steps[index(k)].place), kind]
                draft.loads[index(k), kind], peak = load, max(peak, load)
            excess = peak - data.capacities[index(draft.kind), kind]
            overload += max(excess, 0.0) * data.load_weights[kind]
        first = stop
    return overload
