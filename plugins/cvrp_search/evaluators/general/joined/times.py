"""The times that are kept for each prefix and suffix of a route.

A vehicle that is late goes back in time to the window's end, and that *time warp* is added up. With
the values of a prefix and a suffix, an insertion takes constant time (Vidal et al., 2013).
"""

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import index
from cvrp_kernels.structs import Struct
from cvrp_search.engine.solution.working_solution import WorkingSolution, after, before, is_customer
from cvrp_search.evaluators.general.variant import Variant
from cvrp_search.evaluators.general.walk.timing import join

# For a stop: the earliest departure and the time warp up to it, then the latest arrival that adds
# no time warp and the time warp from it on.
_CLOCK = np.dtype([(name, "f8") for name in ("leave", "warp_before", "latest", "warp_after")])
# For the part of a route up to a stop's departure, and for the part from its arrival on: `busy` is
# its time without waiting, `no_wait` the earliest start at which it has no waiting, and `on_time`
# the latest start at which it is never late. A route lasts busy + max(no_wait - on_time, 0).
_SPAN = np.dtype(
    [
        (f"{name}_{part}", "f8")
        for part in ("before", "after")
        for name in ("busy", "no_wait", "on_time")
    ]
)


class Times(Struct, frozen=True):
    """The clocks and spans of one working solution's stops.

    A route's depot stop stands for its start in the fields that look back, and for its end in those
    that look ahead. Spans are only kept where a shift or a cost depends on the duration.
    """

    solution: WorkingSolution
    variant: Variant
    clocks: np.ndarray
    spans: np.ndarray


def new_times(solution: WorkingSolution, variant: Variant) -> Times:
    """Allocate the times of a working solution."""
    clocks, spans = (np.zeros(len(solution.stops), kind) for kind in (_CLOCK, _SPAN))
    return Times(solution=solution, variant=variant, clocks=clocks, spans=spans)


@inlined
def _visit(site: np.record, time: float) -> float:
    """The time within a stop's window that is nearest to ``time``."""
    return float(min(max(time, site.opens), site.closes))


@inlined
def travel_time(variant: Variant, route: np.record, tail: int, head: int, length: float) -> float:
    """The time of the arc of this ``length`` between two stops, of which one may be the depot."""
    if variant.durations.shape[0] == 0:
        return length * variant.pace
    if tail > variant.customers:
        return variant.away_times[index(route.start), index(head)]
    if head > variant.customers:
        return variant.home_times[index(route.end), index(tail)]
    return variant.durations[index(tail), index(head)]


@inlined
def follow_route(times: Times, route: np.record, depot: int) -> None:
    """Compute all clocks and spans of a route, from the hours of its vehicle."""
    vehicle = times.variant.vehicles[index(route.kind)]
    clock, span = times.clocks[depot], times.spans[depot]
    clock.leave, clock.latest = vehicle.first_start + vehicle.loading, vehicle.last_end
    span.busy_before, span.no_wait_before = vehicle.loading, vehicle.first_start
    span.on_time_before, span.on_time_after = vehicle.last_start, vehicle.last_end
    span.no_wait_after = -np.inf
    follow_times(times, route, after(times.solution, depot), before(times.solution, depot), True)


@kernel(allocates=False)
def follow_times(times: Times, route: np.record, first: int, last: int, whole: bool) -> None:
    """Update the clocks and spans forwards from ``first``, and backwards from ``last``.

    Unless ``whole`` is true, each pass ends at the first later stop whose clock stays the same.
    """
    solution, variant = times.solution, times.variant
    stop, tail = first, before(solution, first)
    leave, warp = times.clocks[index(tail)].leave, times.clocks[index(tail)].warp_before
    while is_customer(solution, stop):
        site, clock = variant.sites[index(stop)], times.clocks[index(stop)]
        time = travel_time(variant, route, tail, stop, solution.stops[index(stop)].into)
        warp += max(leave + time - site.closes, 0.0)
        leave = _visit(site, leave + time) + site.service
        if not whole and stop != first and leave == clock.leave and warp == clock.warp_before:
            break
        clock.leave, clock.warp_before = leave, warp
        if variant.counts_duration:
            span, earlier = times.spans[index(stop)], times.spans[index(tail)]
            arrival = earlier.busy_before + time
            span.busy_before = arrival + site.service
            span.no_wait_before, span.on_time_before = join(
                earlier.no_wait_before, earlier.on_time_before, arrival, site.opens, site.closes
            )
        tail, stop = stop, after(solution, stop)

    stop, head = last, after(solution, last)
    latest, warp = times.clocks[index(head)].latest, times.clocks[index(head)].warp_after
    while is_customer(solution, stop):
        site, clock = variant.sites[index(stop)], times.clocks[index(stop)]
        time = travel_time(variant, route, stop, head, solution.stops[index(stop)].out)
        time += site.service
        warp += max(site.opens - (latest - time), 0.0)
        latest = _visit(site, latest - time)
        if not whole and stop != last and latest == clock.latest and warp == clock.warp_after:
            break
        clock.latest, clock.warp_after = latest, warp
        if variant.counts_duration:
            span, later = times.spans[index(stop)], times.spans[index(head)]
            span.busy_after = time + later.busy_after
            span.no_wait_after, span.on_time_after = join(
                site.opens, site.closes, time, later.no_wait_after, later.on_time_after
            )
        head, stop = stop, before(solution, stop)


@inlined
def arc_warp(times: Times, route: np.record, tail: int, head: int, length: float) -> float:
    """The time warp that an arc of this ``length`` adds between a prefix and a suffix."""
    time = travel_time(times.variant, route, tail, head, length)
    return max(times.clocks[index(tail)].leave + time - times.clocks[index(head)].latest, 0.0)


@inlined
def route_times(times: Times, route: np.record, depot: int) -> tuple[float, float]:
    """A route's time warp, and its duration if that counts, or else 0."""
    first, length = after(times.solution, depot), times.solution.stops[depot].out
    warp = arc_warp(times, route, depot, first, length) + times.clocks[index(first)].warp_after
    if not times.variant.counts_duration:
        return warp, 0.0
    start, rest = times.spans[depot], times.spans[index(first)]
    arrival = start.busy_before + travel_time(times.variant, route, depot, first, length)
    return warp, _duration(start.no_wait_before, start.on_time_before, arrival, rest)


@inlined
def times_with(
    times: Times, route: np.record, customer: int, tail: int, into: float, out: float
) -> tuple[float, float]:
    """``route_times`` with ``customer`` after ``tail``, by arcs of these two lengths."""
    variant, head = times.variant, after(times.solution, tail)
    site = variant.sites[index(customer)]
    earlier, later = times.clocks[index(tail)], times.clocks[index(head)]
    approach = travel_time(variant, route, tail, customer, into)
    onward = site.service + travel_time(variant, route, customer, head, out)
    arrival = earlier.leave + approach
    warp = earlier.warp_before + max(arrival - site.closes, 0.0)
    warp += later.warp_after + max(_visit(site, arrival) + onward - later.latest, 0.0)
    if not variant.counts_duration:
        return warp, 0.0
    span = times.spans[index(tail)]
    busy = span.busy_before + approach
    no_wait, on_time = join(span.no_wait_before, span.on_time_before, busy, site.opens, site.closes)
    return warp, _duration(no_wait, on_time, busy + onward, times.spans[index(head)])


@inlined
def _duration(no_wait: float, on_time: float, arrival: float, rest: np.record) -> float:
    """The duration of a route whose first part has these values and is followed by ``rest``.

    ``arrival`` is the time from the start until ``rest`` is reached, without waiting.
    """
    no_wait, on_time = join(no_wait, on_time, arrival, rest.no_wait_after, rest.on_time_after)
    return arrival + rest.busy_after + max(no_wait - on_time, 0.0)
