"""Proofs and bounds on problems with features, against a brute force."""

import math
import random
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pytest

import cvrp
from cvrp.instances.public.catalog import listings
from cvrp_exact.model.problem import problem_of
from tests import variants
from tests.plugins.cvrp_exact.ways import WAYS, improve

MAIN = ("windows", "distance", "shift", "fleet", "depots", "skills", "prizes")
FURTHER = ("durations", "dimensions", "backhauls", "open", "limit", "max_driving", "max_stops")
STATED = (*MAIN, *FURTHER, *variants.TRAITS_BY_TYPE)
RELAXED = ("hourly", "pickups", "pairs", "groups", *variants.TRAITS_OF_TIME)
PRICING = [way for way in WAYS if way != "cutting"]


def solved(traits, seed):
    """The optimum, and what ``exact`` makes of a route for each customer. None if it is refused."""
    data = variants.problem(traits, seed)
    try:
        instance = variants.instance_of(data)
    except cvrp.InputError:
        return None
    singles = [[i + 1] for i in range(instance.num_customers)]
    way = PRICING[seed % len(PRICING)] if instance.features else "as it is"
    return variants.optimum(data), *improve(instance, singles, way)


def mixture(seed, more=()):
    rng = random.Random(seed)
    traits = {*rng.sample(MAIN, rng.randint(1, 4)), *rng.sample(STATED, rng.randint(1, 3))}
    traits |= {*rng.sample(more, min(len(more), rng.randint(1, 3)))}
    return sorted(traits - {"backhauls"} if traits & {"pairs", "pickups"} else traits)


def count_proofs(cases):
    proofs = 0
    for traits, seed in cases:
        if case := solved(traits, seed):
            best, found, records = case
            assert records["lower_bound"] == pytest.approx(best), (traits, seed)
            assert records["proved"] == found.feasible == (best < math.inf), (traits, seed)
            assert not found.feasible or found.cost == pytest.approx(best), (traits, seed)
            proofs += found.feasible
    return proofs


def count_bounds(seeds):
    bounds = 0
    for seed in seeds:
        if case := solved(mixture(seed, RELAXED), seed):
            best, found, records = case
            assert records["lower_bound"] <= best + 1e-7, seed
            assert records["proved"] or "relaxed" in records or best == math.inf, seed
            assert not records["proved"] or found.cost == pytest.approx(best), seed
            bounds += 1
    return bounds


@pytest.mark.parametrize("trait", [*STATED, "hourly"])
def test_the_optimum_of_each_stated_feature_is_proved(trait):
    assert count_proofs(([trait], seed) for seed in range(5)) > 0


def test_the_optimum_of_mixtures_is_proved():
    assert count_proofs((mixture(seed), seed) for seed in range(30)) > 20


def test_no_bound_of_a_relaxation_is_above_the_optimum():
    assert count_bounds(range(30)) > 20


@pytest.mark.slow
@pytest.mark.parametrize("trait", MAIN)
def test_five_hundred_cases_of_each_main_feature_are_proved(trait):
    assert count_proofs(([trait], seed) for seed in range(520)) >= 500


@pytest.mark.slow
def test_five_hundred_mixtures_are_proved_and_as_many_relaxations_hold():
    assert count_proofs((mixture(seed), seed) for seed in range(550)) >= 500
    assert count_bounds(range(520)) >= 500


def day(seed, customers):
    """Two vehicle types on a plane, with windows, shifts, skills and some prizes."""
    rng = np.random.default_rng(seed)
    opens = rng.uniform(30, 200, customers)
    fleet = [
        cvrp.VehicleType(capacity=25, fixed_cost=10, shift=130, skills=["a"]),
        cvrp.VehicleType(capacity=40, count=2, fixed_cost=25, distance_cost=1.2, shift=180),
    ]
    return cvrp.Instance.from_coordinates(
        np.r_[[[20, 20]], rng.uniform(0, 40, (customers, 2))],
        [0, *rng.integers(1, 10, customers)],
        fleet=fleet,
        windows=[(0, 400), *zip(opens, opens + rng.uniform(10, 120, customers), strict=True)],
        service=[0, *[5] * customers],
        needs=[[], *(["a"] * (i % 5 == 0) for i in range(customers))],
        prizes=[None, *(15 if i % 4 == seed % 8 else None for i in range(customers))],
        rounding="exact",
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_on_larger_days_every_way_proves_one_optimum_that_auto_does_not_beat(seed):
    instance = day(seed, 18)
    ends = [improve(instance, [[i + 1] for i in range(18)], way) for way in PRICING]
    assert all(found.feasible and records["proved"] for found, records in ends)
    assert [found.cost for found, _ in ends] == pytest.approx([ends[0][0].cost] * len(ends))
    assert ends[0][0].cost <= cvrp.solve(instance, iterations=20_000).cost + 1e-7


@pytest.mark.slow
@pytest.mark.parametrize("name", ["C101", "R102", "RC101", "C202", "SD-PR01", "CMT6", "X101-FSMFD"])
def test_no_bound_exceeds_the_best_known_cost_of_a_richer_instance(shared, name):
    result, best = cvrp.solve(cvrp.read(name), "exact", iterations=40), listings()[name].cost
    assert 0.9 * best < result.lower_bound <= best + 0.005


def line(**keys):
    """Customers at 10, 20 and 30 on a line. One route through all of them is 60 long."""
    return cvrp.Instance.from_coordinates([(10 * x, 0) for x in range(4)], [0, 1, 1, 1], 3, **keys)


def test_a_route_that_meets_its_limits_exactly_is_not_lost():
    epoch = 1.7e9
    windows = [(epoch, epoch + 60.3), *((epoch + t, epoch + t) for t in (10, 20.1, 30.2))]
    for instance in (line(windows=windows, service=[0, 0.1, 0.1, 0.1]), line(max_length=60)):
        found, records = improve(instance, [[1], [2], [3]])
        assert (found.cost, records["lower_bound"]) == (60, 60)


def test_the_first_bound_shares_the_fixed_costs_by_load():
    fleet = [
        cvrp.VehicleType(capacity=2, fixed_cost=100),
        cvrp.VehicleType(capacity=3, fixed_cost=300),
    ]
    instance = replace(line(), capacity=None, fleet=fleet)
    assert improve(instance, [[1], [2, 3]], seconds=0)[0].cost == 280
    assert problem_of(instance).visits.tolist() == [10 + 100 / 2] * 3


def test_milliseconds_since_1970_are_timed_to_two():
    now, places = 1.7e12, [(0, 0), (10, 0), (10, 2)]
    windows = [(now, now + 100), (now + 20, now + 20), (now + 20, now + 20)]
    instance = cvrp.Instance.from_coordinates(places, [0, 1, 1], 2, windows=windows)
    assert improve(instance, [[1], [2]])[1]["lower_bound"] == pytest.approx(20 + 2 * 104**0.5)


def test_closed_roads_are_not_blamed_for_what_windows_rule_out():
    matrix = [[0, 10, 10, 5], [10, 0, 20, math.inf], [10, 20, 0, 9], [5, 9, 9, 0]]
    windows = [(0, 99), (10, 11), (10, 11), None]
    instance = cvrp.Instance.from_matrix(matrix, [0, 1, 1, 1], 9, max_vehicles=1, windows=windows)
    records = improve(instance, [[1], [2], [3]])[1]
    assert records["note"] == "exact proved that no solution is feasible"


@dataclass(frozen=True)
class TwoStops:
    def excess(self, route):
        return len(route) - 2


@dataclass(frozen=True)
class Rebate:
    def cost(self, route):
        return -25.0


def test_a_rule_without_a_cost_is_dropped_and_named():
    found, records = improve(line(rule=TwoStops()), [[1], [2, 3]])
    assert (found.cost, records["lower_bound"], records["proved"]) == (80, 60, False)
    assert records["note"] == "the lower bound is that of a relaxation, which ignores rules"


def test_there_is_no_bound_where_a_plan_could_cost_less_and_the_run_says_why():
    two_trips = [cvrp.VehicleType(capacity=2, trips=2)]
    one_small = {"fleet": [cvrp.VehicleType(capacity=2, count=1)], "unserved": "allow"}
    for instance, routes, why in (
        (line(rule=Rebate()), [[1, 2, 3]], "the rule Rebate adds a cost"),
        (replace(line(), capacity=None, fleet=two_trips), [[1], [2, 3]], "several trips"),
        (replace(line(), capacity=None, **one_small), [[1, 2]], "leaves customers out"),
    ):
        found, records = improve(instance, routes)
        assert found.feasible
        assert "lower_bound" not in records
        assert why in records["note"]


def test_a_start_that_leaves_customers_out_needlessly_does_not_lower_the_bound():
    found, records = improve(line(unserved="allow", max_vehicles=1), [[1]])
    assert (found.cost, found.unserved, records["lower_bound"]) == (60, (), 60)


def test_the_summary_says_how_much_cheaper_a_plan_can_be(cli):
    Path("line.csv").write_text("name,x,y,demand\ndepot,0,0,0\na,10,0,1\nb,20,0,1\nc,30,0,1\n")
    keys = (
        "instance=line.csv capacity=3 rule=max_stops rule.max_stops.limit=2 budget.iterations=200"
    )
    said = cli("pipeline=exact", "tracking.enabled=false", *keys.split()).out
    assert "No plan can be more than 25.00% cheaper." in said
    assert "a relaxation, which ignores rules" in said
