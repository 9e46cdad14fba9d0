"""The parts of branch, cut and price, against trying every route."""

import math
from itertools import pairwise, permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cvrp
from cvrp_exact.model.problem import problem_of
from cvrp_exact.model.proof import Proof
from cvrp_exact.pricing import ng_routes
from cvrp_exact.pricing.arc_fixing import usable_arcs
from cvrp_exact.pricing.column_generation import by_labelling
from cvrp_exact.pricing.enumeration import enumerate_routes
from cvrp_exact.pricing.labelling import Labelling
from cvrp_exact.pricing.master import Master
from cvrp_exact.pricing.prices import prices_of, reduced_costs
from cvrp_exact.pricing.pricing_problems import pricing_problems
from cvrp_exact.pricing.routes import as_table
from cvrp_exact.pricing.rows import (
    ALL_TYPES,
    AT_LEAST,
    SUBSET_ROW,
    Rows,
    coefficients,
    crossing_rows,
    words_of,
)
from tests import oracles
from tests.examples import instances

seeds = st.integers(0, 10**6)
small = instances(3, 6, limits=[False])


def never():
    return False


def proof_of(instance):
    singles = [[i + 1] for i in range(instance.num_customers)]
    return Proof(problem_of(instance), cvrp.Solution(instance, singles))


class Case:
    """Random rows and duals for an instance, and every route's reduced cost in plain Python."""

    def __init__(self, instance, seed, neighbours):
        rng, self.plain = np.random.default_rng(seed), oracles.Plain(instance)
        plain, nodes = self.plain, len(self.plain.d)
        self.costs = np.array(plain.c, float)
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(ng_routes, "_FIRST_SIZE", neighbours)
            self.problems, self.near = pricing_problems(proof_of(instance))

        count = int(rng.choice([2, 70]))  # Over 64 subset rows take a second word.
        self.sets = np.zeros((count + 1, nodes), bool)
        for mask in self.sets:
            mask[rng.choice(plain.customers, rng.choice([1, 3]), replace=False)] = True
        edges = rng.random((count, nodes, nodes)) < 0.4
        self.edges = edges | edges.transpose(0, 2, 1)
        subset = crossing_rows(SUBSET_ROW, self.sets[1:], 1)._replace(memories=words_of(self.edges))
        self.rows = crossing_rows(AT_LEAST, self.sets[:1], 1).plus(subset)
        scale = self.costs.mean() + 1
        self.duals = scale * np.r_[2 * rng.random(nodes), -2 * rng.random(count) / count]
        self.prices = prices_of(
            self.duals, self.rows, self.costs[None] + np.diag([math.inf] * nodes)
        )
        orders = (r for size in range(1, nodes) for r in permutations(plain.customers, size))
        self.routes = list(filter(plain.fits, orders))
        self.reduced = dict(zip(self.routes, self.reduced_costs(self.routes), strict=True))

    def entries(self, route):
        """How often the route enters the first set, and then how often each subset row counts."""
        found = [sum(self.sets[0, j] and not self.sets[0, i] for i, j in pairwise([0, *route]))]
        for mask, edges in zip(self.sets[1:], self.edges, strict=True):
            stretches = [0]
            for i, j in pairwise([0, *route]):
                stretches += [] if edges[i, j] else [0]
                stretches[-1] += int(mask[j])
            found.append(sum(visits // 2 for visits in stretches))
        return found

    def reduced_costs(self, routes):
        if len(routes) > 100:  # A test holds this to the plain sum.
            return reduced_costs(self.prices, as_table(routes)).tolist()
        visits = [[route.count(i) for i in self.plain.customers] for route in routes]
        return [
            self.plain.length(route) - self.duals @ [*counts, *self.entries(route)]
            for route, counts in zip(routes, visits, strict=True)
        ]

    def labelling(self, room):
        labelling = Labelling(self.problems[0].graphs, self.prices.of_type(0), 16, never)
        labelling.complete(room)
        return labelling


@settings(max_examples=20)
@given(small, seeds)
def test_coefficients_and_reduced_costs_are_those_of_the_definitions(instance, seed):
    case, rng = Case(instance, seed, 8), np.random.default_rng(seed)
    walks = (rng.choice(case.plain.customers, 7).tolist() for _ in range(10))
    routes = [[j for i, j in pairwise([0, *walk]) if i != j] for walk in walks]
    table = as_table(routes)
    assert coefficients(case.rows, table).T.tolist() == list(map(case.entries, routes))
    assert reduced_costs(case.prices, table) == pytest.approx(case.reduced_costs(routes))


@settings(max_examples=60)
@given(small, seeds, st.sampled_from([1, 3, 8]))
def test_labelling_misses_no_cheap_route_and_invents_none(instance, seed, neighbours):
    case = Case(instance, seed, neighbours)
    routes, (least,), _ = by_labelling(case.problems, case.prices, True, never)
    expected = min(0, *case.reduced.values())
    assert least <= expected + 1e-9
    assert reduced_costs(case.prices, routes).min(initial=0) == pytest.approx(least)
    assert ng_routes.are_ng_routes(case.near, routes.stops).all()
    if neighbours == 8:
        assert least == pytest.approx(expected)


@settings(max_examples=40)
@given(small, seeds, st.sampled_from([2, 8]), st.floats(0, 1))
def test_fixing_and_enumeration_keep_all_within_the_room(instance, seed, neighbours, share):
    case = Case(instance, seed, neighbours)
    room = np.quantile(list(case.reduced.values()), share) + 1e-3
    wanted = [route for route, cost in case.reduced.items() if cost < room - 1e-9]
    labelling = case.labelling(room)
    arcs = usable_arcs(labelling, room)
    assert all(arcs[[0, *route], [*route, 0]].all() for route in wanted)

    def likeness(route):
        return frozenset(route), case.entries(route)[0]

    table = enumerate_routes(labelling, room, case.costs, case.rows, np.random.default_rng(seed))
    pool = [tuple(filter(None, line)) for line in table.tolist()]
    assert all(case.reduced[route] < room + 1e-9 for route in pool)
    shortest = {likeness(route): case.plain.length(route) for route in pool}
    # A shorter path may push a route out and then fail to end within the room itself. A solution
    # with that route is then not the cheapest, which the tests of whole proofs cover.
    cheapest = {}
    for route in sorted(case.routes, key=case.plain.length)[:200]:
        cheapest.setdefault(likeness(route), []).append(route)
    for key, (first, *others) in cheapest.items():
        length = case.plain.length(first)
        ties = [first, *(r for r in others if case.plain.length(r) < length + 1e-9)]
        if all(case.reduced[route] < room - 1e-9 for route in ties):
            assert shortest[key] == pytest.approx(length)


def test_in_a_pool_a_new_subset_row_counts_the_old_routes_with_a_full_memory():
    routes = [[1, 4, 2], [2, 5, 3], [3, 6, 1], [4], [5], [6]]
    proof = proof_of(cvrp.Instance.from_matrix(1 - np.eye(7), [0] + [1] * 6, 3))
    triple = np.isin(np.arange(7), [1, 2, 3])[None]
    rows = crossing_rows(AT_LEAST, triple, 1)
    master = Master(proof, rows.lifted(), np.zeros(7), as_table(routes), never)
    master.solve()
    assert master.value == pytest.approx(9)
    master.add_rows(rows._replace(kinds=np.array([SUBSET_ROW])))
    master.solve()
    assert master.value == pytest.approx(10)


def test_a_memory_reaches_beyond_the_first_64_nodes():
    edges, triple = np.zeros((1, 130, 130), bool), np.isin(np.arange(130), [3, 64, 129])[None]
    edges[0, [3, 127, 127, 129], [127, 3, 129, 127]] = True
    rows = Rows(np.array([SUBSET_ROW]), triple, words_of(edges), np.ones(1), np.array([ALL_TYPES]))
    routes = as_table([[3, 127, 129], [129, 127, 3], [3, 63, 129], [64, 127, 129]])
    prices = prices_of(np.r_[np.zeros(129), -5], rows, np.zeros((1, 130, 130)))
    assert coefficients(rows, routes).tolist() == [[1, 1, 0, 0]]
    assert reduced_costs(prices, routes).tolist() == [5, 5, 0, 0]


def test_few_customers_of_almost_no_demand_are_never_repeated_and_many_limit_the_stops():
    def priced(tiny):
        demands = np.r_[0, np.zeros(tiny, int), np.full(20, 10**6)]
        places = np.arange(len(demands))
        instance = cvrp.Instance.from_matrix(abs(places[:, None] - places), demands, 10**7)
        return pricing_problems(proof_of(instance))

    allowed = ng_routes.are_ng_routes(priced(2)[1], as_table([[1, 22, 1], [3, 22, 3]]).stops)
    assert allowed.tolist() == [False, True]
    (problem,), _ = priced(9)
    assert problem.allows(as_table([[1, 9] * 14, [1, 9] * 15])).tolist() == [True, False]
