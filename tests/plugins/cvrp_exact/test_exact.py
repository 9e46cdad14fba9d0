import subprocess
import sys
from contextlib import suppress
from dataclasses import replace
from itertools import cycle, permutations
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cvrp
from cvrp import Context, Solution
from cvrp.instances.public.catalog import public_sets
from cvrp.testing.cases import LARGER
from cvrp.testing.trial import in_order
from cvrp_exact import optimal_tour
from cvrp_exact.exact import Exact
from cvrp_exact.optimal_tour import OptimalTour
from tests import oracles
from tests.examples import KINDS, RAYS, instances, random_instance, rays
from tests.methods import run
from tests.plugins.cvrp_exact.ways import WAYS, every_way, improve


def from_singletons(instance, way="as it is", **budget):
    """From so poor a start, the tree has to find the optimum itself."""
    return improve(instance, [[i + 1] for i in range(instance.num_customers)], way, **budget)


def packed(instance):
    """Few routes, whatever they cost: first fit, the largest demand first."""
    routes, demands = [], instance.demands
    for customer in sorted(range(1, len(demands)), key=demands.__getitem__, reverse=True):
        fitting = (r for r in routes if demands[[*r, customer]].sum() <= instance.capacity)
        if (route := next(fitting, None)) is None:
            routes.append(route := [])
        route.append(customer)
    return routes


@settings(max_examples=40)
@given(instances(1, 7, limits=[False]))
def test_the_optimum_is_that_of_brute_force_under_every_fleet_limit(instance):
    optima = oracles.optima(oracles.Plain(instance))
    for limit in (None, min(optima), min(optima) + 1):
        found, records = from_singletons(replace(instance, max_vehicles=limit))
        allowed = [cost for count, cost in optima.items() if count <= (limit or count)]
        assert found.feasible
        assert found.cost == pytest.approx(min(allowed))
        assert (records["proved"], records["lower_bound"]) == (True, found.cost)


@every_way
@settings(max_examples=12)
@given(instances(4, 7, limits=[False]))
def test_every_way_finds_the_optimum_of_a_tight_fleet(way, instance):
    start, optima = packed(instance), oracles.optima(oracles.Plain(instance))
    found, records = improve(replace(instance, max_vehicles=len(start)), start, way)
    assert found.feasible
    assert found.cost == pytest.approx(min(c for k, c in optima.items() if k <= len(start)))
    assert records["proved"]


@settings(max_examples=8)
@given(instances(9, 10, limits=[False]))
def test_a_larger_tree_agrees_with_dynamic_programming_and_an_early_bound_holds(instance):
    best = oracles.optimum_by_subsets(oracles.Plain(instance))
    for way in WAYS:
        assert from_singletons(instance, way)[0].cost == pytest.approx(best), way
        for iterations in (1, 5, 25):
            records = from_singletons(instance, way, iterations=iterations)[1]
            assert records["lower_bound"] <= best + 1e-9, way


@pytest.mark.slow
@settings(max_examples=25)
@given(instances(14, 20, limits=[False]), st.booleans())
def test_both_methods_prove_the_same_optimum(instance, tight):
    start = packed(instance)
    instance = replace(instance, max_vehicles=len(start) if tight else None)
    ends = [improve(instance, start, way) for way in WAYS]
    assert all(found.feasible and records["proved"] for found, records in ends)
    assert [found.cost for found, _ in ends] == pytest.approx([ends[0][0].cost] * len(ends))


@pytest.mark.parametrize("kind", KINDS)
def test_the_bound_holds_wherever_the_time_runs_out_or_the_user_interrupts(kind, monkeypatch):
    instance = random_instance(3, 9, kind)
    best = oracles.optimum_by_subsets(oracles.Plain(instance))
    start = Solution(instance, packed(instance))
    for looks, interrupt in zip(range(1, 120, 7), cycle([False, True])):

        def seconds_left(context, left=iter(range(looks)), interrupt=interrupt):  # noqa: B008
            if (over := next(left, None) is None) and interrupt:
                raise KeyboardInterrupt
            return 0 if over else 1

        monkeypatch.setattr(Context, "seconds_left", property(seconds_left))
        context, reported = Context(), [start.routes]
        monkeypatch.setattr(context, "report", reported.append)
        with suppress(KeyboardInterrupt):
            Exact().improve(instance, start, context)
        assert context.records["lower_bound"] <= best + 1e-9
        if context.records["proved"]:
            assert Solution(instance, reported[-1]).cost == pytest.approx(best)


def test_a_poor_start_does_not_loosen_the_bound():
    instance = LARGER.make()
    good = cvrp.solve(instance, "auto", iterations=50_000).cost
    records = improve(instance, in_order(instance), iterations=25)[1]
    assert 0.97 * good < records["lower_bound"] <= good


def test_no_tree_goes_on_once_the_other_has_completed_the_proof(monkeypatch):
    def endless(tree):
        while True:
            tree._proof.nodes += 1
            yield

    monkeypatch.setattr("cvrp_exact.cutting.tree.Tree.search", endless)
    records = from_singletons(random_instance(1, 9), iterations=1000)[1]
    assert records["proved"]
    assert records["priced"]
    assert records["nodes"] < 100


def test_branch_and_cut_takes_over_when_the_labels_reach_their_cap(monkeypatch):
    instance = random_instance(1, 9)
    monkeypatch.setattr("cvrp_exact.pricing.labelling.MOST_LABELS", 12)
    found, records = from_singletons(instance)
    assert found.cost == pytest.approx(oracles.optimum_by_subsets(oracles.Plain(instance)))
    assert records["proved"]


@pytest.mark.parametrize("closed_road", [1e6, 1e10, 1e12])
def test_huge_distances_give_no_false_proof(closed_road):
    for rng in map(np.random.default_rng, range(25)):
        matrix = np.where(rng.random((7, 7)) < 0.3, closed_road, rng.integers(1, 50, (7, 7)))
        instance = cvrp.Instance.from_matrix(matrix, [0, *rng.integers(1, 8, 6)], 15)
        best = oracles.optimum_by_subsets(oracles.Plain(instance))
        found, records = from_singletons(instance)
        assert records["lower_bound"] <= best * (1 + 1e-9)
        if best < closed_road:
            assert found.cost == records["lower_bound"] == best


def test_a_fleet_that_no_packing_meets_is_infeasible_and_has_no_bound():
    points = np.random.default_rng(0).random((5, 2))
    instance = cvrp.Instance.from_coordinates(points, [0, 6, 6, 6, 1], 10, max_vehicles=2)
    result = run(instance, "pipeline=cw_parallel improver=exact")
    assert (result.status, result.lower_bound) == ("infeasible", None)


def test_without_time_the_start_stays_and_the_bound_holds():
    found, records = from_singletons(rays(), seconds=0)
    assert found.cost == 66
    assert records["lower_bound"] <= 46
    assert not records["proved"]


def test_the_bound_reaches_the_terminal_and_the_results(cli):
    Path("rays.vrp").write_text(RAYS)
    ended = cli(
        "pipeline=exact,cw_parallel", "instance=rays.vrp", "seed=0", "-m", "tracking.enabled=false"
    )
    assert "Proved optimal: 1 of 1" in ended.out
    assert cvrp.load_results().lower_bound.fillna(-1).tolist() == [46, -1]


def test_published_optima_are_proved(shared):
    for name, optimum in (("gr-n17-k3", 2685), ("F-n45-k4", 724), ("A-n32-k5", 784)):
        instance = cvrp.read(name, max_vehicles="reference")
        result = run(instance, "pipeline=exact budget.iterations=20000")
        assert result.cost == result.lower_bound == optimum


@pytest.mark.slow
def test_no_bound_exceeds_a_best_known_cost(shared):
    for entry in (entry for name in ("pilotto", "A", "P") for entry in public_sets()[name]):
        instance = cvrp.read(entry.name, max_vehicles="reference")
        result = run(
            instance, "pipeline=local_search improver=[local_search,exact] budget.seconds=0.7"
        )
        assert result.lower_bound <= (entry.cost or result.cost), entry.name


@pytest.mark.parametrize("most_by_subsets", [12, 0])
@settings(max_examples=30)
@given(instances(1, 7, limits=[False]))
def test_the_optimal_router_finds_the_shortest_of_all_orders(most_by_subsets, instance):
    plain = oracles.Plain(instance)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(optimal_tour, "_MOST_BY_SUBSETS", most_by_subsets)
        route = OptimalTour().route(instance, plain.customers, context := Context())
    assert plain.length(route) == pytest.approx(min(map(plain.length, permutations(route))))
    assert context.records == {"unproved_routes": 0}


def test_the_optimal_router_finds_the_shortest_tour_of_a_grid():
    """On an even grid there is a tour of unit steps alone."""
    points = np.random.default_rng(0).permutation([(x, y) for x in range(8) for y in range(7)])
    instance = cvrp.Instance.from_coordinates(points, np.zeros(56), 1)
    route = OptimalTour().route(instance, list(range(1, 56)), Context())
    assert Solution(instance, [route]).cost == pytest.approx(56)


def test_a_route_that_gets_no_time_is_counted_as_unproved():
    instance, context = random_instance(0, 30), Context(seconds=0)
    assert sorted(OptimalTour().route(instance, range(1, 31), context)) == list(range(1, 31))
    assert context.records == {"unproved_routes": 1}


OWN_MODEL = """
import highspy, cvrp
def own():
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("threads", 3)
    model.maximize(model.addVariable(0, 7))
    print(model.getObjectiveValue())
def ours():
    result = cvrp.solve(cvrp.read("rays.vrp"), "cw_parallel", improver="exact", iterations=50)
    print(result.lower_bound)
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("calls", "said"), [("own(); ours()", "7.0 46.0"), ("ours(); own()", "46.0 7.0")]
)
def test_a_users_own_highs_model_with_other_threads_and_exact_both_work(calls, said):
    Path("rays.vrp").write_text(RAYS)
    printed = subprocess.check_output([sys.executable, "-c", OWN_MODEL + calls], text=True)
    assert printed.split() == said.split()


def test_a_failure_of_highs_is_told_in_the_note(monkeypatch):
    monkeypatch.setattr("highspy.Highs.run", lambda _: sys.modules["highspy"].HighsStatus.kError)
    result = cvrp.solve(cvrp.read("demo-n31"), "cw_parallel", improver="exact", iterations=5)
    assert result.status == "ok"
    assert result.note.startswith("exact stopped before a proof, because HiGHS failed")
