"""The general search, against a brute force and the referee."""

import math
import subprocess
import sys
import threading
from dataclasses import dataclass, replace

import numpy as np
import pytest

import cvrp
from cvrp.compiled.decorator import on_compile
from cvrp.instances.generated.features import largest_mixtures
from cvrp.instances.generated.generator import Recipe
from cvrp.testing import dry_run
from cvrp_search.engine.annealing import anneal
from cvrp_search.engine.strategy import Strategy
from cvrp_search.evaluators.general.joined.state import JOINED
from cvrp_search.evaluators.general.phases import breeding, start
from cvrp_search.evaluators.general.phases.search import GeneralSearch, as_routes, plan_of
from cvrp_search.evaluators.general.rules.checks import require_agreement, some_parts
from cvrp_search.evaluators.general.state import use_first_penalties
from cvrp_search.improvers.auto import Auto
from tests import variants

ALL, WITH_BACKHAULS = map(",".join, largest_mixtures(cvrp.FEATURES))
JOINABLE = ",".join(sorted(JOINED))
MIXTURES = [*cvrp.FEATURES, ALL, WITH_BACKHAULS, JOINABLE, JOINABLE.replace("backhauls,", "")]
MIXTURES += ["pairs,windows,dimensions", "pairs,trips,releases", "breaks,several_windows,trips"]


def generated(features, customers=40):
    return Recipe(customers, route_size=6, features=features).instance("it")


def solution_of(search):
    return cvrp.Solution(search.instance, as_routes(search.annealer.current()))


def without(route, customers):
    trips = [[c for c in trip if c not in customers] for trip in route.trips]
    firsts = np.cumsum([len(trip) for trip in trips])
    reloads = {
        k: depot for k, (_, depot) in zip(firsts, route.reloads, strict=False) if 0 < k < firsts[-1]
    }
    return cvrp.Route([c for trip in trips for c in trip], route.vehicle_type, None, reloads)


def started(instance, seed=0):
    empty = cvrp.Solution(instance, [])
    search = GeneralSearch(empty, cvrp.Context(seed), Strategy())
    start.build_start(search, plan_of(empty))
    search.load(search.annealer.current()._replace(penalties=None))
    return search


def demanding(features):
    """A generated instance with a cost of time, a shift and a longest distance as well."""
    instance = generated(features)
    limits = {"hourly_cost": 20, "shift": 7000, "max_distance": 3500}
    return replace(instance, fleet=[replace(own, **limits) for own in instance.vehicle_types])


@pytest.mark.parametrize(("traits", "seed"), variants.cases() + variants.complete_cases())
def test_small_problems_are_solved_to_the_brute_force_optimum(traits, seed):
    data = variants.problem(traits, seed)
    optimum = variants.optimum(data)
    try:
        result = cvrp.solve(variants.instance_of(data), iterations=10_000)
    except cvrp.InputError:
        assert optimum == math.inf
    else:
        assert result.status == ("ok" if optimum < math.inf else "infeasible")
        assert optimum == math.inf or result.cost == pytest.approx(optimum)


@pytest.mark.parametrize(("traits", "seed"), variants.cases(seeds=1) + variants.complete_cases())
def test_where_not_all_fit_priorities_come_first_then_orders_and_then_cost(traits, seed):
    data = variants.problem(traits, seed) | {"max_vehicles": 1 + len(traits) % 2}
    result = cvrp.solve(variants.instance_of(data | {"unserved": "allow"}), iterations=10_000)
    lost, missed, _ = variants.losses(data, {c for route in result.solution.routes for c in route})
    assert result.status == "ok"
    assert (lost, missed, result.cost) == pytest.approx(variants.lexicographic_optimum(data))


@pytest.mark.parametrize("make", [generated, demanding])
@pytest.mark.parametrize("features", MIXTURES)
def test_the_search_s_cost_and_feasibility_equal_the_referee_s_after_any_trials(make, features):
    search, feasible = started(make(features)), 0
    for turn in range(60):
        factor = start.STRICT if turn >= 30 else 1.0
        params = search.params.with_penalties_times(factor, factor)
        if turn == 30:
            search.load(search.best, params)
        search.run(params._replace(temperature=search.unit), 15)
        solution = solution_of(search)
        assert solution.feasible == (search.state.infeasible == 0), solution.violations
        if solution.feasible:
            missed = [c for c in solution.unserved if c not in search.instance.unservable]
            absences = search.absence * search.variant.weights[missed].sum()
            assert search.state.cost - absences == pytest.approx(solution.cost, abs=0.01)
            feasible += 1
    assert feasible >= 20


@pytest.mark.parametrize("make", [generated, demanding])
@pytest.mark.parametrize("features", MIXTURES)
def test_the_predicted_cost_of_an_insertion_is_the_referee_s_change(make, features):
    instance = make(features)
    routes, compared = cvrp.solve(instance, iterations=500).solution.routes, 0
    search = started(instance)
    strict = search.params.with_penalties_times(1e9, 1e9)._replace(prize_scale=1e6)
    orders, prizes = instance.general.orders, np.nan_to_num(instance.general.prizes, posinf=0)
    for order in dict.fromkeys(orders.leaders[c] for route in routes for c in route):
        members = set(np.flatnonzero(orders.leaders == order))
        before = cvrp.Solution(instance, [without(route, members) for route in routes])
        if any("missing" not in fault for fault in before.violations):
            continue
        search.load(plan_of(before), strict)
        use_first_penalties(search.state, strict)
        stream = search.annealer.work.stream.copy()
        predicted = search.state.find_place(int(order), math.inf, True)
        search.annealer.work.stream[:] = stream  # The insertion then tries the same routes.
        search.annealer.insert(np.array([order]), strict)
        after = solution_of(search)
        if after.feasible and not members & {*after.unserved} and predicted < 1e6:
            change = after.cost - before.cost + prizes[[*members]].sum()
            assert change == pytest.approx(predicted, abs=1e-4)
            compared += 1
    assert compared >= 4


@pytest.mark.parametrize("make", [generated, demanding])
@pytest.mark.parametrize("features", ["windows", "windows,depots,skills", "pickups,dimensions"])
def test_no_bound_hides_the_cheapest_feasible_position(make, features):
    instance = make(features)
    routes, search = cvrp.solve(instance, iterations=500).solution.routes, started(instance)
    strict = search.params.with_penalties_times(1e9, 1e9)
    for customer in range(1, 41, 4):
        rest = [own for route in routes if (own := without(route, {customer}))]
        before = cvrp.Solution(instance, rest)
        tried = [
            cvrp.Solution(instance, [*rest[:r], longer, *rest[r + 1 :]])
            for r, route in enumerate(rest)
            for k in range(len(route) + 1)
            for longer in [cvrp.Route([*route[:k], customer, *route[k:]], route.vehicle_type)]
        ]
        least = min((own.cost - before.cost for own in tried if own.feasible), default=math.inf)
        search.load(plan_of(before), strict)
        search.state.found_tail = 0
        assert search.state.find_anywhere(customer, least + 0.01) <= least + 1e-4


@dataclass(frozen=True)
class ReadsEverything:
    def cost(self, route):
        total = route.start + route.duration + route.driving + route.arrival(len(route))
        for k in range(len(route)):
            total += route.arrival(k) + route.departure(k) + route.leg(k)
            total += route.trip(k) + route.to_reload(k)
        return total / 1000


@pytest.mark.parametrize("make", [generated, demanding])
@pytest.mark.parametrize("features", ["windows,open_ends", *MIXTURES[-3:], ALL, "setup,breaks"])
def test_compiled_rules_see_the_referee_s_times_also_on_late_routes(make, features):
    instance = replace(make(features), rule=ReadsEverything())
    search, routes = started(instance), cvrp.solve(instance, iterations=500).solution.routes
    shuffled = [route for _ in range(5) for route in some_parts(routes, search.rng)]
    require_agreement(search.annealer.rule_table, instance, [*routes, *shuffled])
    assert not cvrp.Solution(instance, shuffled).feasible


@dataclass(frozen=True)
class Urgent:
    def key(self, view, customer):
        return view.closes(customer) - view.opens(customer)


def test_the_view_shows_windows_prizes_and_vehicles():
    seen = {}

    class Looking:
        def ruin(self, view, centre):
            route = view.route(centre)
            seen.update(window=(view.opens(centre), view.closes(centre)), prize=view.prize(centre))
            seen.update(kind=view.vehicle_type(route), capacity=view.route_capacity(route))
            view.remove(centre)

    instance = generated("windows,fleet,prizes")
    solution = cvrp.solve(instance, iterations=2000).solution
    for route in solution.routes:
        trial = dry_run(solution, ruin=Looking(), centre=route[0])
        assert seen == {
            "window": tuple(instance.windows[route[0]]),
            "prize": instance.prizes[route[0]],
            "kind": route.vehicle_type,
            "capacity": instance.vehicle_types[route.vehicle_type].capacity,
        }
        assert trial.solution.feasible
        assert trial.solution.cost == pytest.approx(solution.cost + trial.change)


@pytest.mark.parametrize("pipeline", ["auto", "sisr"])
def test_operators_and_mixtures_run_and_repeat_under_an_iteration_budget(pipeline):
    instance = generated(ALL.replace("unserved,", "").replace("priorities,", ""), 60)
    chosen = {"ruin": ["strings", "random", "whole_route"], "order": Urgent(), "iterations": 1500}
    one, same, other = (cvrp.solve(instance, pipeline, seed=seed, **chosen) for seed in (1, 1, 2))
    assert one.status == other.status == "ok"
    assert one.routes == same.routes != other.routes
    assert one.stages[-1].records["ruin.whole_route.accepted"] > 0


def test_two_threads_share_the_vehicles_and_the_left_out_customers():
    instance = generated("windows,fleet,depots,prizes", customers=1000)
    one, same, alone = (cvrp.solve(instance, iterations=60_000, threads=t) for t in (2, 2, 1))
    assert (one.status, one.routes) == ("ok", same.routes)
    assert one.routes != alone.routes
    assert one.cost < 1.03 * alone.cost


def test_sectors_keep_pairs_groups_and_reloads():
    instance = generated("pairs,trips,groups,windows", customers=400)
    result = cvrp.solve(instance, iterations=6000, threads=2)
    assert result.status == "ok"
    assert result.cost < cvrp.solve(instance, iterations=600).cost
    assert any(route.reloads for route in result.solution.routes)


def test_a_repair_operator_inserts_whole_orders():
    result = cvrp.solve(generated("pairs,trips,groups", 20), repair="regret", iterations=1000)
    assert result.status == "ok"
    assert result.stages[-1].records.get("idle_repair") is None


@pytest.mark.parametrize("features", ["windows,fleet", "prizes", "pairs,trips,groups"])
def test_members_are_annealed_on_all_threads_and_repeat_their_result(features, monkeypatch):
    instance, threads = generated(features), set()
    Auto().warm_up(instance)

    def noted(*arguments):
        threads.add(threading.current_thread() is threading.main_thread())
        return anneal(*arguments)

    monkeypatch.setattr(breeding, "anneal", noted)
    one, same, alone = (cvrp.solve(instance, iterations=40_000, threads=t) for t in (2, 2, 1))
    assert (one.status, one.routes, threads) == ("ok", same.routes, {False, True})
    assert 40_000 <= one.stages[-1].records["iterations"] <= 40_002
    assert one.cost < 1.02 * alone.cost


def test_the_fewest_vehicles_beat_a_lower_cost_under_windows(shared):
    # Solomon's R202 needs 3 vehicles, and is shortest with 8.
    fewest = cvrp.solve(cvrp.read("R202", max_vehicles="fewest"), iterations=200_000)
    shortest = cvrp.solve(cvrp.read("R202"), iterations=50_000)
    assert (fewest.status, fewest.vehicles) == ("ok", 3)
    assert shortest.cost < fewest.cost


def test_absence_counts_reach_the_fewest_vehicles_for_pairs(shared):
    # Li and Lim's lr112 needs 9 vehicles.
    result = cvrp.solve(cvrp.read("lr112"), iterations=40_000)
    assert (result.status, result.vehicles) == ("ok", 9)


def test_a_pair_that_cannot_drive_alone_still_gets_a_vehicle_with_its_skills():
    matrix = np.full((4, 4), 10.0)
    matrix[0, 1] = math.inf
    fleet = [cvrp.VehicleType("cold", 1, None, 50, skills="cold"), cvrp.VehicleType("plain", 1)]
    options = {"pairs": [(1, 2)], "needs": ["", "", "cold", ""], "fleet": fleet}
    instance = cvrp.Instance.from_matrix(matrix, [0, 0, 1, 1], 9, **options)
    result = cvrp.solve(instance, iterations=3000)
    assert (result.status, result.cost) == ("ok", 90)


def test_vehicles_are_minimised_also_where_an_order_is_left_out():
    # The one cooled van has room for one of 1 and 2. The others are cheaper on two vans.
    matrix = np.full((5, 5), 10.0)
    matrix[3, 4] = matrix[4, 3] = 50
    fleet = [cvrp.VehicleType("cold", 1, 5, skills="cold"), cvrp.VehicleType("plain", 2, 5)]
    options = {"needs": ["", "cold", "cold", "", ""], "unserved": "allow", "fleet": fleet}
    instance = cvrp.Instance.from_matrix(matrix, [0, 5, 5, 1, 1], minimize_vehicles=True, **options)
    result = cvrp.solve(instance, iterations=5000)
    assert (len(result.solution.unserved), result.vehicles, result.cost) == (1, 2, 90)


@pytest.mark.parametrize("setup", [None, 1])
@pytest.mark.parametrize("iterations", [1, 2000])
def test_one_vehicle_serves_two_towns_that_are_no_neighbours(setup, iterations):
    town = [(x, y) for x in range(1, 11) for y in range(8)]
    instance = cvrp.Instance.from_coordinates(
        [(0, 0), *town, *((x + 1000, y) for x, y in town), (5, 5)],
        [0, *[1] * 160, 500],
        fleet=[cvrp.VehicleType(capacity=200, count=1)],
        unserved="allow",
        setup=setup,
        speed=60,
    )
    assert list(cvrp.solve(instance, iterations=iterations).solution.unserved) == [161]


def test_a_full_fleet_takes_the_lightest_orders():
    rng = np.random.default_rng(0)
    demands = rng.integers(1, 30, 80)
    instance = cvrp.Instance.from_coordinates(
        rng.uniform(0, 100, (81, 2)),
        [0, *demands],
        fleet=[cvrp.VehicleType(capacity=150, count=3)],
        unserved="allow",
    )
    most = np.count_nonzero(np.sort(demands).cumsum() <= 450)
    assert len(cvrp.solve(instance, iterations=20_000).solution.unserved) == 80 - most


def test_a_large_instance_saves_better_solutions_long_before_the_end(monkeypatch):
    instance, noted, note = generated("windows", 1000), [], GeneralSearch.note_best
    Auto().warm_up(instance)

    def noting(search):
        note(search)
        if 0.3 < search.progress < 0.9:
            noted.append(search.best_length)

    monkeypatch.setattr(GeneralSearch, "note_best", noting)
    assert cvrp.solve(instance, iterations=100_000).status == "ok"
    assert len(set(noted)) >= 4


@pytest.mark.parametrize(
    ("features", "given", "note"),
    [
        ("", {"thorough": 0.5}, "thorough has no effect on an instance without features"),
        ("", {"members": 3, "breeding": False}, "members has no effect without breeding"),
        ("windows", {"thorough": 1, "diving": False}, ""),
    ],
)
def test_a_parameter_without_effect_is_named_in_the_note(features, given, note):
    parameters = {f"improver.auto.{name}": value for name, value in given.items()}
    assert cvrp.solve(generated(features), iterations=300, parameters=parameters).note == note


def test_ctrl_c_ends_with_the_best_solution(monkeypatch):
    instance, run = generated(ALL), GeneralSearch.run
    Auto().warm_up(instance)

    def interrupting(search, *arguments, **options):
        if search.temperature > 0:
            monkeypatch.setattr(GeneralSearch, "run", run)
            raise KeyboardInterrupt
        run(search, *arguments, **options)

    monkeypatch.setattr(GeneralSearch, "run", interrupting)
    result = cvrp.solve(instance, seconds=600)
    assert (result.status, result.solution.feasible) == ("interrupted", True)


@pytest.mark.parametrize("customers", [1, 2, 3])
@pytest.mark.parametrize("iterations", [0, 300])
def test_tiny_instances_and_budgets_give_a_feasible_solution(customers, iterations):
    assert cvrp.solve(generated(ALL, customers), iterations=iterations).status == "ok"


def test_no_route_is_driven_if_no_prize_pays():
    instance = replace(generated("windows", 5), prizes=[0] + [1] * 5)
    result = cvrp.solve(instance, iterations=500)
    assert (result.status, result.cost, result.routes) == ("ok", 5, [])


def test_nothing_compiles_after_the_warm_up():
    compiled = []
    for features in ("windows", "breaks"):
        cvrp.solve(generated(features, 3), iterations=0)
    with on_compile(lambda: compiled.append(1)):
        for features in MIXTURES:
            cvrp.solve(generated(features, 20), iterations=6000)
    assert not compiled


def test_a_plain_problem_does_not_compile_the_general_search():
    script = (
        "import cvrp; cvrp.solve(cvrp.read('demo-n31'), iterations=99)\n"
        "from cvrp_search.engine.loop import iterate\n"
        "from cvrp_search.evaluators.general.joined.refresh import refresh\n"
        "[(evaluator, *_)] = iterate.signatures\n"
        "assert evaluator.name.startswith('PlainEvaluator') and not refresh.signatures"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_a_huge_vehicle_cost_does_not_hide_the_distances():
    def distance(vehicle_cost):
        instance = replace(generated("windows", 100), vehicle_cost=vehicle_cost)
        solution = cvrp.solve(instance, iterations=30_000).solution
        return sum(schedule.distance for schedule in solution.schedules)

    assert distance(1e11) < 1.1 * distance(1e4)


def test_one_very_far_customer_does_not_hide_the_distances():
    points = np.random.default_rng(0).uniform(0, 100, (61, 2))
    costs = []
    for far in (1e3, 1e9):
        matrix = np.linalg.norm(points[:, None] - points, axis=2)
        matrix[60, :60] = matrix[:60, 60] = far
        fleet = [cvrp.VehicleType(capacity=16, count=3), cvrp.VehicleType(capacity=15, count=2)]
        instance = cvrp.Instance.from_matrix(
            matrix, [0, *[1] * 60], fleet=fleet, all_roads_open=True
        )
        costs.append(cvrp.solve(instance, iterations=20_000).cost - 2 * far)
    assert costs[1] < 1.02 * costs[0]


def test_every_second_member_tries_one_route_less_and_the_fleet_is_free_again():
    points = [(0, 0), *((x, y) for x in (-50, 50) for y in range(5))]
    windows = [(0, 1000), *[(50, 60)] * 5, *[(50, 400)] * 5]
    instance = cvrp.Instance.from_coordinates(
        points, [0, *[1] * 10], capacity=10, windows=windows, speed=60
    )
    two = cvrp.Solution(instance, [[1, 2, 3, 4, 5], [6, 7, 8, 9, 10]])
    search = GeneralSearch(two, cvrp.Context(iterations=2000), Strategy())
    start.build_start(search, plan_of(two))
    breeder = breeding.GeneralBreeder(search, search.annealer.current())
    limits = []
    for number, until in ((1, 0.5), (2, 1.0)):
        breeder.anneal_member(number, search.schedule(100), until)
        limits.append(search.solution.fleet)
    assert limits == [1, 10]
