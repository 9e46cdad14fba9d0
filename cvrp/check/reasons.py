"""Why a solution leaves a customer out, and which customers a broken rule can be blamed on."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Any

import numpy as np

from cvrp.check.referee import route_faults, schedule_of
from cvrp.model.route import Route, reloads_of
from cvrp.model.route_view import RouteView
from cvrp.model.rules import rule_scores

# A customer is tried beside so many near ones.
_NEAR, _COMPANIONS = 10, 30
# So many customers of routes that break a rule are tried alone, and so many of those in company.
_SUSPECTS, _ACCOMPANIED = 200, 20
# How the reasons begin that describe only the plan that was found. A longer search may remove them.
UNPROVED = _NO_ROOM, _NO_ROUTE = ("no room or time left", "no route was found for it")


def reason_left_out(solution: Any, customer: int) -> str:
    """Why a ``Solution`` does not serve this customer."""
    instance = solution.instance
    if certain := instance.unservable.get(customer):
        return str(certain)
    if solution._is_given:
        return "the given plan does not serve it"
    orders = instance.general.orders
    stops = orders.stops_of(orders.pickup_of.item(customer) or customer)
    if instance.general.prizes[customer] < np.inf and _has_place(solution, stops):
        return "not worth its prize"
    alone = []
    for kind in range(len(instance.vehicle_types)):
        if not (faults := _faults(instance, stops, kind)):
            return _NO_ROOM + _beside_priorities(solution, customer)
        alone.append((not instance.general.allowed[customer, kind], len(faults), faults[0]))
    for number, name in enumerate(instance.rule or ()):
        if not _keeps_rule(instance, stops, number) and _is_lost(solution, customer, number):
            return f"it breaks rule {name} even on a route of its own"
    return f"{_NO_ROUTE}: {min(alone)[-1]}"


def _beside_priorities(solution: Any, customer: int) -> str:
    """A remark for a customer whose priority is below the highest."""
    orders = solution.instance.general.orders
    is_lower = orders.priorities[orders.leaders[customer]] < orders.priorities.max()
    return ", and other orders have a higher priority" * bool(
        is_lower and solution.instance.unserved
    )


def _faults(instance: Any, route: Sequence[int], kind: int) -> list[str]:
    return route_faults(instance, "a route of its own", schedule_of(instance, route, kind))


def _with(route: Sequence[int], place: int, stops: list[int]) -> Route:
    """A route with further stops at this position."""
    reloads = {k + len(stops) * (k >= place): depot for k, depot in reloads_of(route)}
    return Route((*route[:place], *stops, *route[place:]), reloads=reloads)


def _has_place(solution: Any, stops: list[int]) -> bool:
    """Whether a spare vehicle, or a place next to a near customer, can take these stops."""
    instance = solution.instance
    options = [(Route(stops), kind) for kind in solution._spare_types]
    near = set(instance.neighbours(_NEAR)[stops[0]].tolist())
    spots = (
        (_with(route, place, stops), kind)
        for route, kind in zip(solution.routes, solution._types, strict=True)
        for k, other in enumerate(route)
        if other in near
        for place in (k, k + 1)
    )
    return any(not _faults(instance, route, kind) for route, kind in chain(options, spots))


def impossible_rules(solution: Any) -> list[str]:
    """A sentence for each rule that a ``Solution`` breaks, if some customer always breaks it."""
    sentences = []
    for number, name in enumerate(solution.instance.rule):
        own = zip(solution.routes, solution.schedules, strict=True)
        broken = [route for route, schedule in own if schedule.rules[number].excess]
        suspects = list(islice(chain.from_iterable(broken), _SUSPECTS))
        alone = [c for c in suspects if not _keeps_rule(solution.instance, [c], number)]
        tried = alone[:_ACCOMPANIED]
        if not (lost := [c for c in tried if _is_lost(solution, c, number)]):
            continue
        if (alone, lost, len(broken)) == (suspects, tried, solution.vehicles):
            sentences.append(
                f"no route was found that satisfies rule {name}, not even one of a single "
                "customer; excess() must return 0 for a route that is allowed"
            )
        else:
            called = solution.instance._called(lost[0])
            sentences.append(f"{called} breaks rule {name} even on a route of its own")
    return sentences


def _keeps_rule(instance: Any, route: Sequence[int], number: int) -> bool:
    """Whether a route keeps the rule of this number on any vehicle type."""
    kinds = range(len(instance.vehicle_types))
    return any(not rule_scores(RouteView(instance, route, kind))[number].excess for kind in kinds)


def _is_lost(solution: Any, customer: int, number: int) -> bool:
    """Whether a customer breaks a rule in any company that is tried.

    A rule such as a least load is broken by a customer alone, and kept beside others.
    """
    return not any(
        _keeps_rule(solution.instance, route, number)
        for others in _companies(solution, customer)
        for route in ((customer, *others), (*others, customer))
    )


def _companies(solution: Any, customer: int) -> Iterator[list[int]]:
    """Ever more of its nearest customers, each of those, and the customers of each route."""
    near = solution.instance.neighbours(_COMPANIONS)[customer].tolist()
    yield from (near[:size] for size in range(2, len(near) + 1))
    yield from ([other] for other in near)
    yield from ([c for c in route if c != customer] for route in solution.routes)
