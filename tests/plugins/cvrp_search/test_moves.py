"""Each move's predicted change, against a full recomputation in plain Python."""

from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cvrp import Context, Solution
from cvrp.compiled import kernel
from cvrp_kernels.giant_tour import cut_tour, join_routes
from cvrp_search.engine.solution.loading import best_routes, current_routes
from cvrp_search.engine.solution.routes import Routes
from cvrp_search.engine.solution.undo_log import commit, trial_change, undo
from cvrp_search.engine.strategy import Strategy
from cvrp_search.evaluators.plain.neighbourhoods import moves
from cvrp_search.evaluators.plain.neighbourhoods.swap_star import (
    MOST_OFFERS,
    OFFER,
    best_swap_star,
    make_swap_star,
)
from cvrp_search.evaluators.plain.penalties import AnnealingParams
from cvrp_search.evaluators.plain.search import PlainSearch
from tests import oracles
from tests.examples import instances, random_instance

PENALTY = 3.0
HELD = np.zeros(4, np.uint32)
seeds = st.integers(0, 999)


@kernel
def predicted(solution, move, u, v):
    return moves.move_change(solution, move, u, v)


@kernel
def so_far(solution):
    return trial_change(solution)


@kernel
def take_back(solution):
    undo(solution)


class Bench:
    """A solution of random routes, which may break their limits, and its plain twin."""

    def __init__(self, instance, seed):
        size, rng = instance.num_customers, np.random.default_rng(seed)
        self.routes = Routes(rng.permutation(size) + 1, np.unique([0, size, *rng.choice(size, 2)]))
        search = PlainSearch(Solution(instance, [range(1, size + 1)]), Context(seed), Strategy())
        self.annealer, self.plain = search.annealer, oracles.Plain(search.instance)
        self.solution = self.annealer.solution
        self.reset()

    def reset(self):
        self.annealer.load(self.routes, 99, np.array([PENALTY]))

    def penalised(self, routes=None):
        plain, total = self.plain, 0
        for route in routes or cut_tour(*current_routes(self.solution)):
            length = plain.length(route) + sum(plain.service[i] for i in route)
            excess = max(0, sum(plain.d[i] for i in route) - plain.capacity)
            if plain.limit:
                excess += max(0, length - plain.limit) * plain.capacity / plain.limit
            total += length + PENALTY * excess
        return total

    def assert_commits_to(self, change):
        before = self.penalised()
        assert so_far(self.solution) == pytest.approx(change, abs=1e-5)
        commit(self.solution)
        assert sorted(current_routes(self.solution).tour) == self.plain.customers
        assert self.penalised() - before == pytest.approx(change, abs=1e-5)
        self.reset()


@pytest.mark.parametrize("move", range(moves.MOVES))
@settings(max_examples=15)
@given(instances(2, 9), seeds)
def test_a_move_changes_the_cost_as_predicted(move, instance, seed):
    bench, size = Bench(instance, seed), instance.num_customers
    stops = range(1, size + bench.routes.vehicles + 2)  # With the depot of one empty route.
    for u, v in ((u, v) for u in bench.plain.customers for v in stops):
        if (change := predicted(bench.solution, move, u, v)) < np.inf:
            moves.make_move(bench.solution, move, u, v, HELD)
            take_back(bench.solution)
            assert np.array_equal(bench.solution.stops, bench.solution.kept_stops)
            moves.make_move(bench.solution, move, u, v, HELD)
            bench.assert_commits_to(change)


@pytest.mark.parametrize(
    ("move", "expected"),
    [
        (moves.RELOCATE, [[1, 3, 4, 5], [6, 7, 2, 8, 9]]),
        (moves.OR_OPT_2, [[1, 4, 5], [6, 7, 2, 3, 8, 9]]),
        (moves.OR_OPT_3, [[1, 5], [6, 7, 2, 3, 4, 8, 9]]),
        (moves.OR_OPT_2_TURNED, [[1, 4, 5], [6, 7, 3, 2, 8, 9]]),
        (moves.OR_OPT_3_TURNED, [[1, 5], [6, 7, 4, 3, 2, 8, 9]]),
        (moves.SWAP, [[1, 7, 3, 4, 5], [6, 2, 8, 9]]),
        (moves.SWAP_2_1, [[1, 7, 4, 5], [6, 2, 3, 8, 9]]),
        (moves.SWAP_2_2, [[1, 7, 8, 4, 5], [6, 2, 3, 9]]),
        (moves.TAILS, [[1, 2, 8, 9], [6, 7, 3, 4, 5]]),
        (moves.TWO_OPT, [[1, 2, 7, 6], [9, 8, 3, 4, 5]]),
    ],
)
def test_each_move_applies_between_two_routes_and_gives_its_own_result(move, expected):
    bench = Bench(random_instance(0, 9), 0)
    bench.routes = Routes(*join_routes([[1, 2, 3, 4, 5], [6, 7, 8, 9]]))
    bench.reset()
    change = bench.penalised(expected) - bench.penalised()
    assert predicted(bench.solution, move, 2, 7) == pytest.approx(change)
    moves.make_move(bench.solution, move, 2, 7, HELD)
    commit(bench.solution)
    assert cut_tour(*current_routes(bench.solution)) == expected


def with_customer(route, customer):
    return [[*route[:k], customer, *route[k:]] for k in range(len(route) + 1)]


@given(instances(4, 10), seeds)
def test_swap_star_finds_the_best_exchange_and_predicts_it(instance, seed):
    bench, offers = Bench(instance, seed), np.zeros(2 * MOST_OFFERS, OFFER)
    routes, reach = cut_tour(*bench.routes), instance.num_customers - 1
    for one, other in permutations(range(len(routes)), 2):
        a, b = routes[one], routes[other]
        best = min(
            min(bench.penalised([r]) for r in with_customer([i for i in a if i != u], v))
            + min(bench.penalised([r]) for r in with_customer([i for i in b if i != v], u))
            for u in a
            for v in b
        )
        change, *exchange = best_swap_star(bench.solution, one + 1, other + 1, reach, offers)
        assert change == pytest.approx(best - bench.penalised([a, b]), abs=1e-5)
        make_swap_star(bench.solution, *exchange, HELD)
        bench.assert_commits_to(change)


@given(instances(3, 10), seeds)
def test_insertion_takes_the_cheapest_of_all_places(instance, seed):
    bench = Bench(instance, seed)
    *tour, customer = bench.routes.tour
    rest = Routes(np.array(tour), np.unique(np.minimum(bench.routes.cuts, len(tour))))
    routes = [*cut_tour(*rest), []]
    best = min(
        bench.penalised([*routes[:k], longer, *routes[k + 1 :]])
        for k in range(len(routes))
        for longer in with_customer(routes[k], customer)
    )
    bench.annealer.load(rest, 99, np.array([PENALTY]), np.array([customer]))
    assert bench.penalised() == pytest.approx(best, abs=0.01)


@given(instances(2, 40), seeds)
def test_a_solutions_sums_stay_true_through_annealing(instance, seed):
    bench = Bench(instance, seed)
    bench.annealer.run(AnnealingParams(20.0), 300)
    plain, solution = bench.plain, bench.solution
    routes = cut_tour(*current_routes(bench.solution))
    assert sorted(i for route in routes for i in route) == plain.customers
    assert solution.length == pytest.approx(plain.cost(routes) + sum(plain.service))
    assert (solution.used, solution.infeasible) == (
        len(routes),
        sum(not plain.fits(r) for r in routes),
    )
    if solution.best_length < np.inf:
        best = cut_tour(*best_routes(bench.solution))
        assert plain.feasible(best)
        assert solution.best_length == pytest.approx(plain.cost(best) + sum(plain.service))


@given(instances(2, 40), seeds)
def test_cold_annealing_never_raises_the_penalised_cost(instance, seed):
    bench = Bench(instance, seed)
    for _ in range(40):
        before = bench.penalised()
        bench.annealer.run(AnnealingParams(0.0), 1)
        assert bench.penalised() <= before + 0.01
