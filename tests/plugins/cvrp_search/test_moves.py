"""Each move's predicted change, against a full recomputation in plain Python."""

from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cvrp import Context, Solution
from cvrp.compiled import kernel
from cvrp_kernels.giant_tour import cut_tour
from cvrp_search import moves
from cvrp_search.network import Renumbering
from cvrp_search.plan import commit, trial_change, undo
from cvrp_search.routes import Routes
from cvrp_search.rules import Climate
from cvrp_search.search import Search
from cvrp_search.swap_star import MOST_OFFERS, OFFER, best_swap_star, make_swap_star
from tests import oracles
from tests.instances import instances

PRICE = 3.0
HELD = np.zeros(4, np.uint32)
seeds = st.integers(0, 999)


@kernel
def predicted(network, plan, move, u, v):
    return moves.move_change(network, plan, move, u, v)


@kernel
def so_far(network, plan):
    return trial_change(network, plan)


@kernel
def take_back(plan):
    undo(plan)


class Bench:
    """A plan of random routes, which may break their limits, and its plain twin."""

    def __init__(self, instance, seed):
        self.plain, rng = oracles.Plain(Renumbering(instance).instance), np.random.default_rng(seed)
        size = instance.num_customers
        self.routes = Routes(rng.permutation(size) + 1, np.unique([0, size, *rng.choice(size, 2)]))
        start = Solution(instance, [self.plain.customers])
        self.annealer = Search(start, Context(seed), 4, 3).annealer
        self.network, self.plan = self.annealer.network, self.annealer.plan
        self.reset()

    def reset(self):
        self.annealer.load(self.routes, 99, np.array([PRICE]))

    def priced(self, routes=None):
        plain, total = self.plain, 0
        for route in routes or cut_tour(*self.annealer.current()):
            length = plain.length(route) + sum(plain.service[i] for i in route)
            excess = max(0, sum(plain.d[i] for i in route) - plain.capacity)
            if plain.limit:
                excess += max(0, length - plain.limit) * plain.capacity / plain.limit
            total += length + PRICE * excess
        return total

    def assert_commits_to(self, change):
        before = self.priced()
        assert so_far(self.network, self.plan) == pytest.approx(change, abs=1e-5)
        commit(self.network, self.plan)
        assert sorted(self.annealer.current().tour) == self.plain.customers
        assert self.priced() - before == pytest.approx(change, abs=1e-5)
        self.reset()


@pytest.mark.parametrize("move", range(moves.MOVES))
@settings(max_examples=15)
@given(instances(2, 9), seeds)
def test_a_move_changes_the_cost_as_predicted(move, instance, seed):
    bench, size = Bench(instance, seed), instance.num_customers
    stops = range(1, size + bench.routes.vehicles + 2)  # With the depot of one empty route.
    for u, v in ((u, v) for u in bench.plain.customers for v in stops):
        if (change := predicted(bench.network, bench.plan, move, u, v)) < np.inf:
            moves.make_move(bench.network, bench.plan, move, u, v, HELD)
            take_back(bench.plan)
            assert np.array_equal(bench.plan.stops, bench.plan.kept_stops)
            moves.make_move(bench.network, bench.plan, move, u, v, HELD)
            bench.assert_commits_to(change)


def with_customer(route, customer):
    return [[*route[:k], customer, *route[k:]] for k in range(len(route) + 1)]


@given(instances(4, 10), seeds)
def test_swap_star_finds_the_best_exchange_and_predicts_it(instance, seed):
    bench, offers = Bench(instance, seed), np.zeros(2 * MOST_OFFERS, OFFER)
    routes, reach = cut_tour(*bench.routes), instance.num_customers - 1
    for one, other in permutations(range(len(routes)), 2):
        a, b = routes[one], routes[other]
        best = min(
            min(bench.priced([r]) for r in with_customer([i for i in a if i != u], v))
            + min(bench.priced([r]) for r in with_customer([i for i in b if i != v], u))
            for u in a
            for v in b
        )
        change, *exchange = best_swap_star(
            bench.network, bench.plan, one + 1, other + 1, reach, offers
        )
        assert change == pytest.approx(best - bench.priced([a, b]), abs=1e-5)
        make_swap_star(bench.network, bench.plan, *exchange, HELD)
        bench.assert_commits_to(change)


@given(instances(3, 10), seeds)
def test_insertion_takes_the_cheapest_of_all_places(instance, seed):
    bench = Bench(instance, seed)
    *tour, customer = bench.routes.tour
    rest = Routes(np.array(tour), np.unique(np.minimum(bench.routes.cuts, len(tour))))
    routes = [*cut_tour(*rest), []]
    best = min(
        bench.priced([*routes[:k], longer, *routes[k + 1 :]])
        for k in range(len(routes))
        for longer in with_customer(routes[k], customer)
    )
    bench.annealer.load(rest, 99, np.array([PRICE]), np.array([customer]))
    assert bench.priced() == pytest.approx(best, abs=0.01)


@given(instances(2, 40), seeds)
def test_a_plans_books_stay_true_through_annealing(instance, seed):
    bench = Bench(instance, seed)
    bench.annealer.run(Climate(20.0), 300)
    plain, totals = bench.plain, bench.annealer.totals
    routes = cut_tour(*bench.annealer.current())
    assert sorted(i for route in routes for i in route) == plain.customers
    assert totals["length"] == pytest.approx(plain.cost(routes) + sum(plain.service))
    assert (totals["used"], totals["broken"]) == (
        len(routes),
        sum(not plain.fits(r) for r in routes),
    )
    if totals["best"] < np.inf:
        best = cut_tour(*bench.annealer.best())
        assert plain.feasible(best)
        assert totals["best"] == pytest.approx(plain.cost(best) + sum(plain.service))


@given(instances(2, 40), seeds)
def test_cold_annealing_never_raises_the_priced_cost(instance, seed):
    bench = Bench(instance, seed)
    for _ in range(40):
        before = bench.priced()
        bench.annealer.run(Climate(0.0), 1)
        assert bench.priced() <= before + 0.01
