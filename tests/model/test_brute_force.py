"""The model and the referee of the complete problem, against the brute force."""

import math
import random

import pytest

from cvrp import InputError, Route, Solution
from tests import variants

each_case = pytest.mark.parametrize(("traits", "seed"), variants.complete_cases())


def random_route(data, kind, rng):
    """Mostly whole orders, with pairs in order, and reloads that the vehicle may make."""
    own, nodes, pairs = data["fleet"][kind], len(data["demands"]), data.get("pairs", [])
    route = rng.sample(range(1, nodes), rng.choice([1, 2, 2, 3, 3, 4]))
    if data["windows"] and rng.random() < 0.7:
        route.sort(key=lambda c: variants.windows_of(data, c)[0])
    for pickup, delivery in pairs if rng.random() < 0.9 else ():
        if pickup in route or delivery in route:
            route = [c for c in route if c not in (pickup, delivery)]
            route.insert(first := rng.randint(0, len(route)), pickup)
            route.insert(rng.randint(first + 1, len(route)), delivery)
    has_trips = any(other.get("trips", 1) != 1 for other in data["fleet"])
    depots = [*own.get("reload_at", [own["depot"]]) * 5, *range(len(data["depots"]))]
    for position in range(len(route) - 1, 0, -1):
        if has_trips and rng.random() < 0.4:
            route.insert(position, (depot := rng.choice(depots)) and depot + nodes - 1)
    return route


def assert_obeys_every_rule(data, route, kind, schedule):
    """Follow a schedule's own times, without the referee."""
    legs, tasks = variants.legs(data, route, kind), variants.tasks(data, route, kind)
    (begins, ends), loads = variants.hours(data, kind), variants.leg_loads(data, route)
    stops = [own for own in schedule.activities if own.kind != "break"]
    assert [own.place for own in stops[1:-1]] == route
    assert begins <= schedule.start <= schedule.end <= ends
    for own, (windows, minutes) in zip(stops, tasks, strict=False):
        assert any(first <= own.begin <= last for first, last in windows)
        assert own.arrival <= own.begin == own.departure - minutes
    for tail, head, (distance, driving, _) in zip(stops, stops[1:], legs, strict=False):
        between = [b for b in schedule.breaks if tail.departure <= b.begin < head.arrival]
        resting = sum(b.departure - b.begin for b in between)
        assert (head.leg, head.driving) == (distance, driving)
        assert head.arrival - tail.departure >= driving + resting

    free = begins
    for own, wanted in zip(schedule.breaks, data["fleet"][kind].get("breaks", ()), strict=True):
        assert any(first <= own.begin <= last for first, last in wanted["window"])
        assert free <= own.begin == own.departure - wanted["duration"]
        free = own.departure
        assert all(own.departure <= stop.begin or stop.departure <= own.begin for stop in stops)
        is_inside = schedule.start < own.departure and own.begin < schedule.end
        assert is_inside == (own in schedule.activities)
        leg = sum(stop.departure <= own.begin for stop in stops[1:-1])
        assert variants.fits(loads[leg], wanted["max_load"])
    assert free <= ends


@each_case
def test_the_referee_scores_routes_as_the_brute_force_does(traits, seed):
    data, rng = variants.problem(traits, seed), random.Random(seed)
    instance = variants.instance_of(data | {"unserved": "allow", "max_vehicles": 1})
    for _ in range(15):
        route = random_route(data, kind := rng.randrange(len(data["fleet"])), rng)
        solution = Solution(instance, [Route(route, kind)])
        faults = [fault for fault in solution.violations if "of the group" not in fault]
        expected = variants.route_cost(data, route, kind)
        assert bool(faults) == (expected == math.inf), (route, kind, faults)
        if not faults:
            (schedule,) = solution.schedules
            assert schedule.cost == pytest.approx(expected)
            assert (schedule.duration, schedule.start) == variants.shortest_day(data, route, kind)
            assert_obeys_every_rule(data, route, kind, schedule)
            lost, missed, prizes = variants.losses(data, route)
            assert solution.feasible == (lost < math.inf)
            if solution.feasible:
                assert (solution._missed_priority, solution._missed) == (lost, missed)
                assert solution.cost == pytest.approx(expected + prizes)


def with_slow_roads(data, rng):
    """Some customers can then be served only by way of others, or of a reload, or not at all."""
    places = range(len(data["matrix"]))
    factors = [[rng.choice([1, 1, 5]) for _ in places] for _ in places]
    for key in ("matrix", "durations"):
        data[key] = data[key] and [
            [data[key][i][j] * factors[i][j] for j in places] for i in places
        ]
    if "releases" in data:
        data["releases"] = [own and own + rng.randint(0, 15) for own in data["releases"]]
    return data


@each_case
def test_only_what_the_brute_force_cannot_serve_is_refused(traits, seed):
    data = with_slow_roads(variants.problem(traits, seed, 4), random.Random(f"{traits}{seed}"))
    unservable = variants.instance_of(data | {"unserved": "allow"}).unservable
    if unservable:
        assert not any(customers & {*unservable} for customers, _ in variants.best_routes(data))
    try:
        variants.instance_of(data)
    except InputError:
        assert variants.optimum(data) == math.inf
