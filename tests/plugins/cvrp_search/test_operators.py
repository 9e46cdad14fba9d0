"""The built-in operators, and what the search does with any operator."""

from dataclasses import dataclass, replace

import numpy as np
import pytest

import cvrp
from cvrp import Context, InputError, Instance, Solution
from cvrp.instances.generated.generator import Recipe
from cvrp.registry import load_plugin, plugin_names
from cvrp_search.engine.solution.loading import current_routes
from cvrp_search.engine.strategy import Ingredients, Strategy
from cvrp_search.evaluators.plain.penalties import AnnealingParams
from cvrp_search.evaluators.plain.search import PlainSearch
from cvrp_search.improvers.auto import Auto
from cvrp_search.improvers.sisr import SISR
from tests import oracles
from tests.examples import random_instance

# Customer c stands at (c, 0), and the heavier ones are those with odd numbers.
LINE = Instance.from_coordinates([(c, 0) for c in range(13)], [0, 9, 2, 8, 1, 7, 3] + [1] * 6, 99)
ROUTES = Solution(LINE, [[1, 2, 3, 4, 5, 6], [7, 8, 9, 10, 11, 12]])
BUILT_IN = [(kind, name) for kind in ("ruin", "order", "acceptance") for name in plugin_names(kind)]


def built_in(kind, name, **fields):
    return {kind: {name: load_plugin(kind, name)(**fields)}}


def trial(operators, centre=3, seed=0, solution=ROUTES):
    return SISR().with_operators(operators).dry_run(solution, centre, np.random.default_rng(seed))


def test_radial_takes_the_nearest_and_whole_route_the_centres_route():
    assert sorted(trial(built_in("ruin", "radial", size=5), 6)["removed"]) == [4, 5, 6, 7, 8]
    assert trial(built_in("ruin", "whole_route"), 9)["removed"] == [7, 8, 9, 10, 11, 12]


def test_strings_takes_at_most_two_pieces_of_a_route_and_about_as_many_as_asked():
    ruin = built_in("ruin", "strings", removed=3, longest_string=4)
    removals = [set(trial(ruin, 6, seed)["removed"]) for seed in range(60)]
    for removed in removals:
        for route in map(set, ROUTES.routes):
            assert len(removed & route) <= 4
            assert sum(c - 1 not in removed & route for c in removed & route) <= 2
    assert 2.5 < np.mean([len(removed) for removed in removals]) < 4


def test_the_stock_strings_always_ruin_both_routes():
    for seed in range(30):
        removed = set(trial(built_in("ruin", "strings"), 6, seed)["removed"])
        assert all(removed & set(route) for route in ROUTES.routes)


def test_related_grows_one_group_and_random_does_not():
    def spans(ruin):
        return [np.ptp(trial(ruin, 6, seed)["removed"]) for seed in range(10)]

    assert set(spans(built_in("ruin", "related", size=4, determinism=1e6))) == {3}
    assert np.mean(spans(built_in("ruin", "random", size=4))) > 5


def test_worst_takes_the_customer_with_the_longest_detour():
    detour = Solution(LINE, [[1, 2, 12, 3, 4, 5, 6, 7, 8, 9, 10, 11]])
    ruin = built_in("ruin", "worst", size=1, rivals=200)
    assert trial(ruin, solution=detour)["removed"] == [12]


@pytest.mark.parametrize(
    ("order", "expected"),
    [
        (built_in("order", "demand"), [1, 3, 5, 6, 2, 4]),
        (built_in("order", "far"), [6, 5, 4, 3, 2, 1]),
        (built_in("order", "close"), [1, 2, 3, 4, 5, 6]),
        (built_in("order", "mixed", random=0, far=0, close=0), [1, 3, 5, 6, 2, 4]),
        (built_in("order", "mixed", random=0, demand=0, close=0), [6, 5, 4, 3, 2, 1]),
    ],
)
def test_an_order_sorts_as_its_name_says(order, expected):
    assert trial(built_in("ruin", "whole_route") | order)["order"] == expected


def test_the_acceptances_give_their_papers_thresholds():
    class Fixed:
        temperature, cost = 4.0, 1002.0

        def recall(self, _):
            return 1000.0

        def random(self):
            return 1 - np.exp(-2)

    expected = {"annealing": 8, "greedy": 0, "threshold": 6, "record_to_record": 18}
    for name, threshold in expected.items():
        assert load_plugin("acceptance", name)().threshold(Fixed()) == pytest.approx(threshold)


def improve(improver, instance, iterations, **options):
    context = Context(iterations=iterations, **options)
    start = cvrp.solve(replace(instance, max_vehicles=None), "cw_parallel").routes
    routes = improver.improve(instance, Solution(instance, start), context)
    return Solution(instance, routes), context.records


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "name"), BUILT_IN)
def test_each_operator_keeps_one_way_distances_a_fleet_and_a_length_limit(kind, name):
    instance = random_instance(3, 7, "one-way", limited=True)
    optima = oracles.optima(oracles.Plain(instance))
    instance = replace(instance, max_vehicles=min(optima))
    found, records = improve(Auto().with_operators(built_in(kind, name)), instance, 30_000)
    assert (found.feasible, found.cost) == (True, optima[min(optima)])
    assert records[f"{kind}.{name}.trials"] > 20_000


@dataclass(frozen=True)
class Idle:
    def ruin(self, view, centre):
        pass


def test_a_mixture_turns_to_the_ruin_that_gains_and_counts_add_up():
    mixture = {"ruin": {"idle": Idle(), **built_in("ruin", "strings")["ruin"]}}
    improver = SISR(opening_move=0).with_operators(mixture)
    # Large enough that calibration leaves a better solution to be found.
    _, counts = improve(improver, cvrp.read("sample-n201"), 100_000)
    assert 0.04 < counts["ruin.idle.trials"] / counts["order.mixed.trials"] < 0.1
    assert counts["ruin.idle.accepted"] == counts["ruin.idle.bests"] == 0
    assert 0 < counts["ruin.strings.bests"] < counts["ruin.strings.accepted"]
    assert counts["ruin.strings.accepted"] == counts["acceptance.annealing.accepted"]


def assert_calibration_took_at_most_a_tenth(counts, trials):
    """The manual promises the chosen operators at least nine tenths of the budget."""
    assert 0.9 * counts["iterations"] <= counts[trials] < counts["iterations"]


def test_calibration_and_fleet_repair_do_not_depend_on_the_chosen_ruin():
    instance = random_instance(2, 50)
    tight = replace(instance, max_vehicles=instance.min_vehicles)
    improver = SISR(opening_move=0).with_operators({"ruin": {"idle": Idle()}})
    found, counts = improve(improver, tight, 100_000)
    assert found.feasible
    assert counts["iterations"] == 100_000
    assert_calibration_took_at_most_a_tenth(counts, "ruin.idle.trials")


def test_a_short_budget_leaves_nine_tenths_to_the_chosen_operators():
    _, counts = improve(SISR(overloads=False), random_instance(0, 30), 200)
    assert counts["ruin.strings.trials"] == 180


def test_breeding_counts_only_real_iterations():
    improver = Auto(members=3, overloads=False)
    _, counts = improve(improver, random_instance(0, 60), 100_000)
    assert counts["iterations"] == 100_000
    assert_calibration_took_at_most_a_tenth(counts, "ruin.strings.trials")


def test_threads_run_the_chosen_ruin_and_their_counts_are_added():
    city = Recipe(1200, route_size=15).instance("city")
    improver = Auto(overloads=False).with_operators(built_in("ruin", "radial"))
    found, counts = improve(improver, city, 100_000, threads=2)
    assert found.feasible
    assert_calibration_took_at_most_a_tenth(counts, "ruin.radial.trials")


def trials_on(instance, routes, ruin, ingredients, params, centres=None, count=2000, seed=0):
    """The search after some trials of the compiled loop, with only the given optional steps."""
    steps = Ingredients(0.0, 0.0)._replace(**ingredients)
    search = PlainSearch(
        Solution(instance, routes), Context(seed), Strategy({"ruin": {"r": ruin}}, steps)
    )
    search.load_routes(search.start, np.array([1000.0]))
    search.annealer.run(params, count, centres)
    return search


def route_with(customer, search):
    routes = search._numbering.outward(current_routes(search.solution))
    return next(route for route in routes if customer in route)


def cost_after(*arguments, **options):
    return trials_on(*arguments, **options).solution.length


@dataclass(frozen=True)
class Lone:
    """Removes the one customer that has this demand."""

    demand: int

    def ruin(self, view, centre):
        for customer in range(1, view.num_customers + 1):
            if view.demand(customer) == self.demand:
                view.remove(customer)


COLD = AnnealingParams(temperature=0.0)


def test_only_the_opening_move_undoes_a_long_reversal_without_a_ruin():
    crossed = [[1, 2, 10, 9, 8, 7, 6, 5, 4, 3, 11, 12]]
    costs = [  # A first reversal that gains less can lead to a local optimum.
        min(cost_after(LINE, crossed, Idle(), {"opening_move": p}, COLD, seed=s) for s in range(5))
        for p in (0.0, 1.0)
    ]
    assert costs == [2 + 8 + 7 + 8 + 1 + 12, 2 * 12]


@dataclass(frozen=True)
class RequiresNoOverload:
    def threshold(self, view):
        for route in range(1, view.num_routes + 1):
            if view.route_load(route) > view.capacity:
                raise ValueError("a route is overloaded")
        return 10 * view.temperature


def test_without_overloads_no_route_is_ever_over_the_capacity():
    def search(**fields):
        operators = {"acceptance": {"watch": RequiresNoOverload()}}
        improve(
            SISR(opening_move=0, **fields).with_operators(operators), random_instance(0, 60), 30_000
        )

    search(overloads=False)
    with pytest.raises(InputError, match="a route is overloaded"):
        search()
