"""Repairs, `prepare` and `learn`, the instance's own numbers, and errors at run time."""

import time
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np
import pytest

import cvrp
from cvrp.testing import dry_run
from cvrp_rules import Fuel
from tests import variants

INSTANCE = cvrp.read("sample-n201")
RULED = replace(INSTANCE, rule=Fuel())
EITHER = pytest.mark.parametrize("instance", [INSTANCE, RULED], ids=["plain", "general"])


@dataclass
class Witness:
    """Counts what differs between the view and an array by customer, and what `learn` is told."""

    xs: np.ndarray | None = None
    nearest: np.ndarray | None = None
    wrong: int = 0
    ruins: int = 0
    lessons: int = 0
    kept: int = 0
    bests: int = 0
    pause: float = 0.0

    def prepare(self, instance):
        time.sleep(self.pause)
        return replace(self, xs=instance.coordinates[:, 0], nearest=instance.neighbours(1)[:, 0])

    def ruin(self, view, centre):
        self.ruins += 1
        for customer in (centre, view.successor(centre), view.random_customer()):
            self.wrong += view.x(customer) != self.xs[customer]
        near = view.neighbour(centre, 0)
        self.wrong += view.distance(centre, near) != view.distance(centre, self.nearest[centre])
        view.remember(centre, self.xs[centre])
        for rank in range(6):
            view.remove(view.neighbour(centre, rank))

    def key(self, view, customer):
        self.wrong += view.x(customer) != self.xs[customer] or view.is_routed(customer)
        return view.random()

    def learn(self, view):
        self.lessons += 1
        self.kept += view.accepted
        self.bests += view.is_best
        self.wrong += view.accepted and view.change == np.inf


@EITHER
def test_operators_see_own_numbers_learn_and_are_returned(instance):
    given = Witness(pause=0.3)
    result = cvrp.solve(instance, "sisr", ruin=given, order=Witness(), iterations=3000)
    ruin, order = (result.operators[kind]["Witness"] for kind in ("ruin", "order"))
    counts = result.stages[-1].records
    assert (ruin.wrong, order.wrong, given.ruins, given.xs) == (0, 0, 0, None)
    assert ruin.ruins == ruin.lessons == order.lessons == counts["ruin.Witness.trials"] > 1000
    assert (ruin.kept, ruin.bests) == (
        counts["ruin.Witness.accepted"],
        counts["ruin.Witness.bests"],
    )
    memory = result.memories["ruin"]["Witness"]
    assert np.array_equal(memory[memory > 0], instance.coordinates[memory > 0, 0])
    assert result.time > 0.3


def test_helpers_called_prepare_or_learn_stay_helpers():
    @dataclass
    class Helped:
        calls: int = 0

        def prepare(self, view):
            return view.random_customer()

        def learn(self, view):
            self.calls += 1

        def ruin(self, view, centre):
            self.learn(view)
            view.remove(self.prepare(view))

    result = cvrp.solve(INSTANCE, "sisr", ruin=Helped(), iterations=500)
    assert (
        result.operators["ruin"]["Helped"].calls == result.stages[-1].records["ruin.Helped.trials"]
    )


@pytest.mark.parametrize("traits", [None, ("windows", "fleet", "hourly")])
@pytest.mark.parametrize("seed", range(4))
def test_insertion_costs_are_those_of_the_cheapest_routes(traits, seed):
    data = variants.problem(traits or (), seed, 8)
    start = cvrp.solve(variants.instance_of(data), iterations=30, seed=seed).solution
    seen = []

    class One:
        def ruin(self, view, centre):
            view.remove(centre)

    class Asking:
        def repair(self, view):
            seen.extend(view.insertion_cost(view.removed(0), rank) for rank in range(10))
            seen.extend(view.insertion_cost(other) for other in (0, -1, 99, 2))

    dry_run(start, ruin=One(), repair=Asking(), centre=1)
    routes = [([c for c in r if c != 1], getattr(r, "vehicle_type", 0)) for r in start.routes]
    routes, cost = [own for own in routes if own[0]], variants.route_cost
    added = [
        min(cost(data, [*r[:k], 1, *r[k:]], kind) for k in range(len(r) + 1)) - cost(data, r, kind)
        for r, kind in routes
    ]
    kinds = [kind for _, kind in routes]
    free = [k for k, own in enumerate(data["fleet"]) if kinds.count(k) != own["count"]]
    added = sorted(own for own in [*added, min(cost(data, [1], k) for k in free)] if own < np.inf)
    # Without the triangle inequality, the insertion may end a violation, and so save its penalty.
    seen = [-np.inf if own < -1e15 else own for own in seen]
    assert seen == pytest.approx(added + [1e15] * (14 - len(added)))


@dataclass(frozen=True)
class Reckless:
    def repair(self, view):
        for _ in range(12):
            view.insert(view.removed(int(view.random() * 14) - 1))
            view.insert(int(view.random() * 500) - 100)
            view.insertion_cost(view.random_customer(), int(view.random() * 80) - 10)
            view.remove(view.random_customer())


@pytest.mark.parametrize("repair", [Reckless(), "regret"], ids=["reckless", "regret"])
def test_any_repair_leaves_the_solution_whole(repair):
    assert cvrp.solve(INSTANCE, repair=repair, iterations=1500).status == "ok"
    for traits, seed in variants.cases(seeds=1, mixtures=6)[11:]:
        data = variants.problem(traits, seed)
        if (optimum := variants.optimum(data)) < np.inf:
            result = cvrp.solve(variants.instance_of(data), repair=repair, iterations=3000)
            assert result.cost == pytest.approx(optimum)


def test_regret_first_inserts_the_customer_with_one_good_route():
    # Route [1] has room for one of 3 and 4. Customer 4 is nearly as cheap in route [2].
    points = [(0, 0), (10, 0), (10, 4), (10, -1), (10, 1.2)]
    instance = cvrp.Instance.from_coordinates(points, [0, 1, 1, 1, 1], 2, max_vehicles=2)

    class Both:
        def ruin(self, view, centre):
            view.remove(4)
            view.remove(3)

        def key(self, view, customer):
            return -customer

    start, both = cvrp.Solution(instance, [[1, 4], [2, 3]]), {"ruin": Both(), "order": Both()}
    assert sorted(map(sorted, dry_run(start, **both).solution.routes)) == [[1, 4], [2, 3]]
    from cvrp_search.operators.repairs.regret import Regret

    trial = dry_run(start, repair=Regret(noise=0), **both)
    assert sorted(map(sorted, trial.solution.routes)) == [[1, 3], [2, 4]]


def late_fault(values, calls):
    return values[calls // 400 * 5]


@dataclass
class FailsLate:
    values: np.ndarray = field(default_factory=lambda: np.ones(3))
    calls: int = 0
    divisor: int = 1

    def ruin(self, view, centre):
        self.calls += 1
        view.remove(centre + 0 // self.divisor)
        late_fault(self.values, self.calls)


@EITHER
def test_an_error_at_run_time_names_its_line(instance):
    line = late_fault.__code__.co_firstlineno + 1
    with pytest.raises(
        cvrp.InputError, match=rf"IndexError.*test_repairs.py line {line}, `return val"
    ):
        cvrp.solve(instance, ruin=FailsLate(), iterations=2000)
    with pytest.raises(cvrp.InputError, match=r"ZeroDivisionError.*`view.remove\(centre \+ 0 //"):
        cvrp.solve(instance, ruin=FailsLate(divisor=0), iterations=2000)


@dataclass
class Counting:
    total: float = 0.0

    def ruin(self, view, centre):
        counts, halves = {}, dict()  # noqa: C408
        for k in (1, 2, 1):
            counts[k] = counts.get(k, 0) + 1
            halves[k, k] = halves.get((k, k), 0) + 0.5
        self.total = 10 * counts[1] + counts[2] + halves[2, 2]


def test_counting_in_a_dict_compiles_and_an_idle_ruin_is_reported():
    result = cvrp.solve(INSTANCE, ruin=Counting(), iterations=300)
    assert result.operators["ruin"]["Counting"].total == 21.5
    assert result.note == "ruin Counting never removed a customer"


def test_a_heat_map_steers_its_ruin_to_the_cold_edges():
    solution = cvrp.solve(INSTANCE, "cw_parallel").solution
    heat = np.ones((201, 201))
    cold = {b for route in solution.routes for _, b in pairwise([0, *route]) if b % 2}
    heat[:, list(cold)] = 0
    np.save("sample-n201.npy", heat)
    from cvrp_search.operators.ruins.heat_map import HeatMap

    ruin = HeatMap("{name}.npy", longest_string=1)
    removed = [
        c for seed in range(30) for c in dry_run(solution, ruin=ruin, seed=seed).removed[:-1]
    ]
    assert np.isin(removed, list(cold)).mean() > 0.7  # The best of three draws gives about 7/8.
    assert [path.name for path in ruin.input_files()] == ["sample-n201.npy"]
    np.save("sample-n201.npy", heat[1:, 1:])
    with pytest.raises(cvrp.InputError, match="must hold 201 by 201"):
        cvrp.solve(INSTANCE, ruin=ruin, iterations=10)


def test_the_edge_memory_can_be_read_after_a_run():
    result = cvrp.solve(INSTANCE, "sisr", ruin="edge_memory", iterations=30_000)
    memory = result.operators["ruin"]["edge_memory"]
    used = {arc for route in result.routes for arc in pairwise(route)}
    is_used = np.array(
        [
            [(c, o) in used or (o, c) in used for o in row]
            for c, row in enumerate(memory.others.tolist())
        ]
    )
    assert memory.shares[is_used].mean() > 3 * memory.shares[~is_used].mean()


def test_a_repair_that_inserts_nothing_is_reported():
    class Idle:
        def repair(self, view):
            view.insert(0)

    result = cvrp.solve(INSTANCE, repair=Idle(), iterations=300)
    assert (result.status, result.note) == ("ok", "repair Idle never inserted a customer")
