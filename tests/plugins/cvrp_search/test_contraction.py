"""Solving a contracted instance first, where customers lie in dense groups."""

import numpy as np
import pytest

import cvrp
from cvrp.instances.generated.generator import Recipe
from cvrp_search.engine.strategy import Strategy
from cvrp_search.evaluators.plain import contraction
from cvrp_search.evaluators.plain.contraction import Contraction, short_strings
from cvrp_search.evaluators.plain.search import PlainSearch
from cvrp_search.improvers.auto import Auto
from tests.examples import villages

WITHOUT = {"improver.auto.contraction": False}


@pytest.fixture
def contracted(monkeypatch):
    """The number of customers of each contracted instance that is made."""
    sizes = []

    def noted(*arguments):
        made = Contraction(*arguments)
        sizes.append(made.start.instance.num_customers)
        return made

    monkeypatch.setattr(contraction, "Contraction", noted)
    return sizes


def test_strings_become_customers_and_are_turned_in_the_direction_of_their_route():
    points = [(0, 0), *((x + k, 0) for x in (1000, 2000, 3000) for k in range(3)), (3000, 900)]
    instance = cvrp.Instance.from_coordinates(points, [0] + [1] * 10, 100)
    search = PlainSearch(cvrp.Solution(instance, [range(1, 11)]), cvrp.Context(), Strategy())
    made = Contraction(search, search.start, short_strings(search, search.start))
    smaller = made.start.instance
    assert smaller.demands.tolist() == [0, 3, 3, 3, 1]
    assert smaller.coordinates[1:].tolist() == [[1001, 0], [2001, 0], [3001, 0], [3000, 900]]
    expanded = search.instance.coordinates[made.expand([[4, 3, 2, 1], []]).tour]
    assert expanded[1:, 0].tolist() == [3002, 3001, 3000, 2002, 2001, 2000, 1002, 1001, 1000]


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize(
    "options",
    [{}, {"max_vehicles": 29}, {"open_routes": True, "vehicle_cost": 900}, {"metric": "MAN_2D"}],
    ids=str,
)
def test_a_contracted_run_is_feasible_keeps_its_budget_and_repeats(options, threads, contracted):
    instance = villages(**options)
    first, again = (cvrp.solve(instance, iterations=60_000, threads=threads) for _ in range(2))
    assert (first.status, first.routes) == ("ok", again.routes)
    assert 60_000 <= first.stages[-1].records["iterations"] <= 60_000 + 2 * threads
    assert len(contracted) == 2
    assert 70 <= contracted[0] < 400


def test_contraction_pays_on_dense_groups():
    instance = villages()
    costs = [
        [cvrp.solve(instance, iterations=100_000, seed=s, parameters=p).cost for s in range(3)]
        for p in ({}, WITHOUT)
    ]
    assert np.mean(costs[0]) < np.mean(costs[1])


def test_other_instances_are_not_contracted(contracted):
    cvrp.solve(Recipe(2100, positions="random").instance("even"), iterations=20_000)
    cvrp.solve(villages(max_length=90_000), iterations=20_000)
    cvrp.solve(villages(), iterations=20_000, parameters=WITHOUT)
    assert contracted == []


def test_an_interrupt_in_the_contracted_search_leaves_a_solution_of_the_instance(monkeypatch):
    instance, reports, search = villages(), [], Auto.search
    start = cvrp.solve(instance, "cw_parallel").solution

    def interrupted(self, own):
        search(self, own)
        if own.data.customers < instance.num_customers:
            raise KeyboardInterrupt

    monkeypatch.setattr(Auto, "search", interrupted)
    with pytest.raises(KeyboardInterrupt):
        Auto().improve(instance, start, cvrp.Context(iterations=60_000, on_report=reports.append))
    last = cvrp.Solution(instance, reports[-1])
    assert last.feasible
    assert last.cost < start.cost
