"""The view answers truly, and no sequence of calls can harm the solution."""

import os
import subprocess
import sys
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cvrp import Context, Instance, Solution, View
from cvrp_kernels.giant_tour import cut_tour
from cvrp_search.engine.solution.loading import current_routes
from cvrp_search.engine.strategy import Strategy
from cvrp_search.engine.view import SearchView
from cvrp_search.evaluators.plain.penalties import AnnealingParams
from cvrp_search.evaluators.plain.search import PlainSearch
from cvrp_search.improvers.sisr import SISR
from tests import oracles
from tests.examples import instances, rays


@dataclass(frozen=True)
class Script:
    """Makes the listed calls in all three roles."""

    calls: tuple
    limit: float

    def play(self, view, customer):
        total = 0.0
        for call, a, b in self.calls:
            if call == 0:
                view.remove(a)
            elif call == 1:
                view.remove(view.remove_string(a, b))
            elif call == 2:
                view.remove_string(view.first(view.route(customer)), b)
            elif call == 3:
                view.remove(view.neighbour(a, b))
                view.remove(view.random_customer())
            view.remember(a, b)
            served = 0
            for route in range(1, view.num_routes + 1):
                served += view.route_size(route)
            if served + view.num_removed != view.num_customers:
                raise ValueError("the routes from 1 to num_routes miss somebody")
            total += view.successor(a) + view.predecessor(a) + view.removed(a) + view.first(a)
            total += view.distance(a, b) + view.demand(a) + view.x(a) + view.y(a) + view.recall(b)
            total += view.route_load(a) + view.route_size(a) + view.route_length(a)
            total += view.is_routed(a) + view.is_ruined(a) + view.route(a)
        return total

    def ruin(self, view, centre):
        self.play(view, centre)

    def key(self, view, customer):
        return self.play(view, customer)

    def threshold(self, view):
        self.play(view, 1)
        return self.limit


extremes = [-(2**63), 2**63 - 1, 2**32, 2**32 + 1, -(2**32) + 1]
numbers = st.integers(-3, 70) | st.sampled_from(extremes) | st.integers(0, 12)
calls = st.lists(st.tuples(st.integers(0, 4), numbers, numbers), min_size=1, max_size=30)


@given(instances(2, 30), calls, st.floats(allow_nan=False), st.integers(0, 99))
def test_arbitrary_calls_leave_the_solution_whole(instance, calls, limit, seed):
    script = {"script": Script(tuple(calls), limit)}
    strategy = Strategy(dict.fromkeys(("ruin", "order", "acceptance"), script))
    start = Solution(instance, oracles.cw_parallel(oracles.Plain(instance)))
    search = PlainSearch(start, Context(seed), strategy)
    search.fleet = start.vehicles + seed % 3
    search.load_routes(search.start)
    search.annealer.run(AnnealingParams(1.0), 50)
    plain, routes = oracles.Plain(search.instance), cut_tour(*current_routes(search.solution))
    assert sorted(customer for route in routes for customer in route) == plain.customers
    assert search.solution.length == pytest.approx(plain.cost(routes) + sum(plain.service))
    assert search.solution.used == len(routes) <= search.fleet
    assert np.array_equal(search.solution.stops, search.solution.kept_stops)


@pytest.mark.slow
def test_arbitrary_calls_stay_within_all_arrays():
    test = f"{__file__}::{test_arbitrary_calls_leave_the_solution_whole.__name__}"
    ended = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", test],
        env=os.environ | {"NUMBA_BOUNDSCHECK": "1"},
        cwd=Path(__file__).parents[3],
        capture_output=True,
        text=True,
    )
    assert "1 passed" in ended.stdout, ended.stdout


def look(solution, ruin, centre=1):
    probe = type("Probe", (), {"ruin": lambda self, view, centre: ruin(view)})()
    improver = SISR().with_operators({"ruin": {"probe": probe}})
    return improver.dry_run(solution, centre, np.random.default_rng(0))


def test_the_view_has_all_that_its_protocol_promises():
    assert {name for name in vars(View) if name[0] != "_"} == {
        name for name in vars(SearchView) if name[0] != "_"
    }


def test_the_view_describes_the_solution_before_and_after_a_removal():
    def ruin(view):
        route = view.route(2)
        assert (view.cost, view.best_cost, view.capacity) == (46, 46, 10)
        assert (view.num_customers, view.num_routes, view.mean_route_size) == (4, 2, 2)
        assert (view.predecessor(2), view.successor(1), view.successor(2)) == (1, 2, 0)
        assert [view.neighbour(1, rank) for rank in range(4)] == [2, 3, 4, 0]
        assert (view.distance(0, 2), view.demand(2), view.x(2), view.y(2)) == (10, 6, 6, 8)
        assert (view.route_load(route), view.route_size(route)) == (10, 2)
        assert (view.route_length(route), view.first(route), view.is_ruined(route)) == (
            20,
            1,
            False,
        )
        view.remove(2)
        view.remove(2)
        view.remember(2, 0.5)
        assert (view.is_routed(2), view.route(2), view.predecessor(2)) == (False, 0, 0)
        assert (view.route_load(route), view.route_length(route)) == (4, 10)
        assert (view.num_removed, view.removed(0), view.is_ruined(route)) == (1, 2, True)
        assert (view.recall(2), view.recall(1), view.cost) == (0.5, 0, 46)
        assert view.remove_string(3, 1) == 4

    solution = Solution(rays(), [[1, 2], [3, 4]])
    assert look(solution, ruin)["removed"] == [2, 3]


def test_the_cost_leaves_out_service_times():
    seen, instance = [], replace(rays(), max_length=100, service_times=3)
    look(Solution(instance, [[1, 2], [3, 4]]), lambda view: seen.append(view.cost))
    assert seen == [46]


def test_a_ruin_that_takes_all_it_can_get_ends_when_the_trial_is_full():
    def ruin(view):
        while view.is_routed(view.first(1)):
            view.remove(view.first(1))

    line = Instance.from_coordinates([(x, 0) for x in range(2101)], [0] + [1] * 2100, 2100)
    trial = look(Solution(line, [range(1, 2101)]), ruin)
    assert trial["removed"] == list(range(1, 2001))
    assert Solution(line, trial["routes"]).feasible
