"""Rules in the search and the referee, against a brute force that has rules of its own."""

import math
import random
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import pytest

import cvrp
import cvrp_rules as rules
from cvrp.testing import check_plugin
from tests import variants

CUSTOMERS = 6
GROUPS = [0, 1, 2, 0, 1, 2, 3]
RANKS = [None, 3, 1, None, 2, 1, 2]
PROMISED = [None, 12, 30, None, 20, 25, 9]


def driven(data, route, kind):
    """The legs, the start, the arrivals and the departures, by trying every time to leave."""
    own = data["fleet"][kind]
    depot = data["depots"][own["depot"]]
    start, end = (CUSTOMERS + own[key] if own[key] else 0 for key in ("depot", "end"))
    arcs, days = list(pairwise([start, *route, end])), []
    first = max((own["hours"] or [0])[0], (depot["hours"] or [0])[0])
    last = min((own["hours"] or [0, 999])[1], (data["depots"][own["end"]]["hours"] or [0, 999])[1])
    for leave in range(first, variants.DAY):
        clock, arrivals, departures, is_late = leave + depot["loading"], [], [], False
        for a, b in arcs:
            arrivals.append(clock := clock + (data["durations"] or data["matrix"])[a][b])
            if 0 < b <= CUSTOMERS:
                opens, closes = data["windows"][b] if data["windows"] else (0, 999)
                is_late |= clock > closes
                departures.append(clock := max(clock, opens) + data["service"][b])
        if not is_late and clock <= last:
            days.append((clock - leave, leave, arrivals, departures))
    return [data["matrix"][a][b] for a, b in arcs], *min(days)[1:]


def fuel(data, route, kind):
    legs, capacity = driven(data, route, kind)[0], data["fleet"][kind]["capacity"][0]
    return sum(data["demands"][c][0] * sum(legs[: k + 1]) for k, c in enumerate(route)) / capacity


def waiting(data, route, kind):
    legs, _, arrivals, _ = driven(data, route, kind)
    opens = [data["windows"][c][0] if data["windows"] else 0 for c in route]
    return sum(max(0, a - since) for a, since in zip(arrivals, opens, strict=False)) - sum(legs)


def lateness(data, route, kind):
    pairs = zip(route, driven(data, route, kind)[2], strict=False)
    return 0.5 * sum(max(0, arrival - (PROMISED[c] or 999)) for c, arrival in pairs)


def on_board(data, route, kind):
    _, start, arrivals, departures = driven(data, route, kind)
    times = [departures[-1] - start]
    times += [
        arrivals[-1] - left
        for c, left in zip(route, departures, strict=True)
        if any(data["pickups"][c])
    ]
    return forbidden(max(times) > 19)


def forbidden(condition):
    return math.inf if condition else 0


def out_of_order(_, route, kind):
    ranks = [RANKS[c] for c in route if RANKS[c]]
    return forbidden(ranks != sorted(ranks))


@dataclass(frozen=True)
class Awkward:
    """Not monotone, with a negative cost: at least two stops, and a reward for 1 before 4."""

    def excess(self, route):
        return 2 - len(route)

    def cost(self, route):
        return -30.0 if 1 in route and 4 in route[route.index(1) :] else route.vehicle_type


def awkward(_, route, kind):
    is_rewarded = 1 in route and 4 in route and route.index(1) < route.index(4)
    return forbidden(len(route) < 2) + (-30 if is_rewarded else kind)


RULES = {
    "max_stops": (rules.MaxStops(2), lambda _, route, kind: forbidden(len(route) > 2)),
    "apart": (
        rules.Apart(GROUPS),
        lambda _, r, k: forbidden(len({GROUPS[c] for c in r} - {0}) > 1),
    ),
    "in_order": (rules.InOrder(RANKS), out_of_order),
    "soft_windows": (rules.SoftWindows(0.5, PROMISED), lateness),
    "fuel": (rules.Fuel(), fuel),
    "waiting": (rules.Waiting(replaces_distance=True), waiting),
    "on_board": (rules.OnBoard(19), on_board),
    "awkward": (Awkward(), awkward),
}
TRAITS = [
    (),
    ("windows", "fleet"),
    ("windows", "fleet", "depots", "durations", "pickups", "prizes"),
]


@pytest.mark.parametrize("traits", TRAITS, ids=["alone", "windows and a fleet", "more"])
@pytest.mark.parametrize("name", [*RULES, "fuel+apart+on_board"])
def test_the_search_under_rules_equals_brute_force(name, traits, monkeypatch):
    chosen, plain_cost, solved = [RULES[own] for own in name.split("+")], variants.route_cost, 0

    def route_cost(data, route, kind):
        if (cost := plain_cost(data, route, kind)) == math.inf:
            return cost
        return cost + sum(oracle(data, route, kind) for _, oracle in chosen)

    monkeypatch.setattr(variants, "route_cost", route_cost)
    for seed in range(3):
        data = variants.problem(traits, seed, CUSTOMERS)
        if (optimum := variants.optimum(data)) < math.inf:
            instance = replace(variants.instance_of(data), rule=[rule for rule, _ in chosen])
            result = cvrp.solve(instance, iterations=6000, seed=seed)
            assert (result.status, result.cost) == ("ok", pytest.approx(optimum))
            solved += 1
    assert solved


@dataclass(frozen=True)
class Everything:
    """Uses all that a route offers, so that the search compares it with plain Python."""

    def cost(self, route):
        total = route.duration + route.start + route.distance + route.load / route.capacity
        for k, customer in enumerate(route):
            total += route.leg(k) + route.arrival(k) - route.departure(k) + route.demand(customer)
        total += route.leg(-1) + route.arrival(len(route)) + route[-1] + max(route) + route[0]
        return total / 100 + len(set(route)) + len(route[1:]) + route.vehicle_type


@pytest.mark.parametrize("seed", range(6))
def test_the_compiled_route_shows_what_the_plain_one_does(seed):
    traits = random.Random(seed).sample(variants.TRAITS[:9], 4) + ["open"] * (seed % 2)
    data = variants.problem(traits, seed, 12)
    data["demands"] = (np.array(data["demands"]) / (1, 10)[seed % 3 == 0]).tolist()
    instance = replace(variants.instance_of(data | {"unserved": "allow"}), rule=Everything)
    result = cvrp.solve(instance, iterations=1500)
    assert result.status == "ok"
    assert all(own.rules[0].cost > 1 for own in result.solution.schedules)


@dataclass(frozen=True)
class Together:
    partners: dict[int, int]

    def excess(self, route):
        return sum(self.partners[c] not in route for c in route)


@pytest.mark.slow
@pytest.mark.parametrize(("iterations", "seed"), [(12_000, 6), (50_000, 0)])
def test_fewest_uses_no_more_vehicles_than_a_free_fleet_under_ties(shared, iterations, seed):
    paired = cvrp.read("lr1_2_2")
    instance = cvrp.Instance.from_coordinates(
        paired.coordinates,
        0 * paired.demands,
        1,
        windows=paired.windows,
        service=paired.service,
        rule=Together(dict(paired.pairs) | {b: a for a, b in paired.pairs}),
    )
    free, fewest = (
        cvrp.solve(replace(instance, minimize_vehicles=own), iterations=iterations, seed=seed)
        for own in (False, True)
    )
    assert (free.status, fewest.status) == ("ok", "ok")
    assert len(fewest.routes) <= len(free.routes)


def line(rule, customers=6):
    points = [(x, 0) for x in range(customers + 1)]
    return cvrp.Instance.from_coordinates(points, [0] + [1] * customers, 4, rule=rule)


def test_a_route_gives_its_length_and_the_distance_and_time_between_any_places():
    instance = cvrp.Instance.from_coordinates([(0, 0), (3, 0), (3, 4)], [0, 1, 1], 2, speed=30)
    route = cvrp.RouteView(instance, [1])
    assert (route.distance, route.distance(0, 2), route.travel_time(2, 1)) == (6, 5, 8)
    with pytest.raises(IndexError, match="numbered 0 to 2"):
        route.distance(1, 3)


def test_the_referee_adds_costs_and_names_excesses():
    solution = cvrp.Solution(line(["fuel", rules.MaxStops(2)], 4), [[1, 2, 3], [4]])
    # Distances of 6 and 8. The legs carry 3, 2, 1 and 1 of 4, and the last one is 4 long.
    assert solution.cost == 6 + 8 + (3 + 2 + 1) / 4 + 4 / 4
    assert solution.violations == ("route 1 breaks rule MaxStops by 1",)


@dataclass(frozen=True)
class Faulty:
    fault: int

    def cost(self, route):
        if len(route) < 3:
            return 0.0
        if self.fault == 1:
            return math.nan
        if self.fault == 2:
            return math.inf
        if self.fault == 3:
            return route.leg(len(route) + 1)
        return float(2**62 * (len(route) + 1) > 0)


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        (1, r"rule Faulty: cost\(\) returned NaN on the route \[\d, \d, \d"),
        (2, "to forbid a route, use excess"),
        (3, r"rule Faulty raised IndexError.*test_rules.py line \d+, `return route.leg"),
        (4, r"cost\(\) gives 1 in plain Python, but 0 when compiled"),
    ],
)
def test_a_faulty_rule_fails_its_run_with_a_clear_error(fault, message):
    with pytest.raises(cvrp.InputError, match=message):
        cvrp.solve(line(Faulty(fault)), iterations=500)


@dataclass(frozen=True)
class Never:
    customer: int = 0

    def excess(self, route):
        return self.customer == 0 or self.customer in route


def test_a_rule_that_cannot_be_kept_says_so():
    result = cvrp.solve(line(Never()), iterations=500)
    assert result.status == "infeasible"
    assert result.error.startswith("no route was found that satisfies rule Never")
    error = cvrp.solve(line(Never(5)), iterations=500).error
    assert error.startswith("customer 5 breaks rule Never even on a route of its own")
    allowed = cvrp.solve(replace(line(Never(5)), unserved="allow"), iterations=500).solution
    assert allowed.reasons == {5: "it breaks rule Never even on a route of its own"}
    with pytest.raises(AssertionError, match="no route was found that satisfies"):
        check_plugin(Never(), checks="output")


def test_a_rule_that_does_not_compile_names_its_line():
    @dataclass(frozen=True)
    class Typo:
        def cost(self, route):
            return route.distanse

    with pytest.raises(
        cvrp.InputError, match=r"line \d+.*has no 'distanse'. Did you mean 'distance'"
    ):
        cvrp.solve(line(Typo()), iterations=10)


@pytest.mark.parametrize("pipeline", ["cw_parallel", "hgs", "pyvrp", "ortools", "vroom"])
def test_stages_that_cannot_honour_a_rule_skip(pipeline):
    result = cvrp.solve(line("max_stops"), pipeline)
    assert (result.status, "does not handle rules" in result.error) == ("skipped", True)


def test_a_rule_is_never_dropped_from_a_written_file():
    for name in ("it.vrp", "it.npz"):
        with pytest.raises(cvrp.InputError, match="rules"):
            cvrp.write(line("fuel"), name)


def test_rules_read_the_other_columns_of_a_table():
    import pandas as pd

    table = pd.DataFrame({"x": range(5), "y": 0, "demand": [0, 1, 1, 1, 1]})
    table["Group"], table["promised"] = ["", "food", "oil", "Food", ""], ["", "0:01", "", "1", ""]
    instance = cvrp.read(
        table, capacity=9, columns="other:promised", rule=["apart", "soft_windows"]
    )
    result = cvrp.solve(instance, iterations=500)
    assert sorted(map(sorted, result.routes)) == [[1, 3, 4], [2]]
    assert result.cost == 8 + 4 + 2  # Customer 3 is reached at 3, and was promised 1.
    with pytest.raises(cvrp.InputError, match="rule in_order: table has no column 'rank'"):
        cvrp.read(table, capacity=9, columns="other:promised", rule="in_order")


@pytest.mark.parametrize("name", ["fuel", "apart", "balance", "overtime"])
def test_built_in_rules_pass_the_checks(name):
    check_plugin(name)


def test_a_misspelt_method_is_refused():
    class Misspelt(rules.MaxStops):
        def costs(self, route):
            return 1

    with pytest.raises(cvrp.InputError, match=r"nothing calls costs\(\). Did you mean cost\(\)"):
        line(Misspelt())
