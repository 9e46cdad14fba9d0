"""Operators and studies that were written against the second release keep working."""

from dataclasses import dataclass

import pytest

import cvrp
from cvrp.testing import dry_run
from tests.promises.release import INPUTS


@pytest.fixture
def start():
    """Customers 1 and 2 lie on a ray at 5 and 10 from the depot, and 3 and 4 at 5 and 13."""
    return cvrp.Solution(cvrp.read(INPUTS / "rays.vrp"), [[1, 2], [3, 4]])


def require(condition):
    if not condition:
        raise ValueError("the view has changed")


@dataclass(frozen=True)
class Inspector:
    """Asks the view everything. It finds customers by their places, whatever their numbers."""

    def ruin(self, view, centre):
        far = 0
        for customer in range(1, view.num_customers + 1):
            if view.x(customer) == 6 and view.y(customer) == 8:
                far = customer
        near, route = view.neighbour(far, 0), view.route(far)
        require((view.num_customers, view.capacity, view.demand(far)) == (4, 10, 6))
        require((view.distance(0, far), view.distance(near, far)) == (10.0, 5.0))
        require(view.neighbour(far, 64) == view.successor(99) == view.removed(4) == 0)
        require(view.is_routed(centre) and 1 <= view.random_customer() <= 4)
        require(0 <= view.random() < 1 and 0 <= view.draw < 1 and 0 <= view.progress <= 1)
        require(view.temperature >= 0 and view.best_cost >= 46)
        view.remember(far, 2.5)
        require(view.recall(far) == 2.5 and view.recall(near) == 0)
        if view.cost != 46 or view.first(route) != near or view.num_removed:
            return
        require((view.num_routes, view.mean_route_size) == (2, 2.0))
        require((view.route_load(route), view.route_size(route)) == (10, 2))
        require(view.route_length(route) == 20 and not view.is_ruined(route))
        require(
            (view.successor(near), view.predecessor(far), view.successor(far)) == (far, near, 0)
        )
        require(view.remove_string(near, 1) == far)
        view.remove(far)
        require((view.num_removed, view.removed(0), view.removed(1)) == (2, near, far))
        require(view.is_ruined(route) and not view.is_routed(far) and view.route(far) == 0)


@dataclass(frozen=True)
class HeaviestFirst:
    def key(self, view, customer):
        return -view.demand(customer)


@dataclass(frozen=True)
class Within:
    allowed: float = 0.0

    def threshold(self, view):
        return self.allowed


OPERATORS = {"ruin": Inspector(), "order": HeaviestFirst(), "acceptance": Within(0.5)}
PLAIN = {"improver.sisr.opening_move": 0}


def test_a_dry_run_shows_the_same_view_and_trial(start):
    trial = dry_run(start, **OPERATORS, centre=3, seed=1)
    assert (trial.centre, trial.removed, trial.order) == (3, (1, 2), (2, 1))
    assert (trial.threshold, trial.change, trial.accepted) == (0.5, 0, True)
    assert (trial.start.cost, trial.solution.cost) == (46, 46)
    assert trial.plot().startswith(b"\x89PNG")


@pytest.mark.slow
def test_compiled_operators_see_the_same_view_and_are_counted(start):
    result = cvrp.solve(start.instance, "sisr", **OPERATORS, parameters=PLAIN, iterations=20_000)
    assert (result.status, result.cost) == ("ok", 46)
    counts = result.stages[-1].records
    assert counts["ruin.Inspector.trials"] == counts["order.HeaviestFirst.trials"] > 0
    assert {"acceptance.Within.accepted", "ruin.Inspector.bests"} <= counts.keys()


SUMMARY_COLUMNS = (
    "method runs mean_gap ci_low ci_high best_gap seed_spread vehicles time wins mean_rank "
    "primal_integral failed label origin reported_time"
)
REPORT_FILES = (
    "report.html summary.csv per_instance.csv per_instance.md per_instance.tex "
    "charts/distributions.svg charts/pareto.svg charts/profile.svg"
)


class Singles:
    def construct(self, instance, context):
        return [[customer] for customer in range(1, instance.num_customers + 1)]


@pytest.mark.slow
def test_a_study_gives_the_same_rows_ranking_and_files(start, tmp_path):
    methods = {"savings": "cw_parallel", "singles": {"constructor": Singles(), "improver": "none"}}
    runs = cvrp.sweep(methods, INPUTS / "rays.vrp", seeds=[0, 1], tracking=False, progress=False)
    assert sorted(runs[["method", "seed", "cost"]].values.tolist()) == [
        ["savings", 0, 46],
        ["savings", 1, 46],
        ["singles", 0, 66],
        ["singles", 1, 66],
    ]
    reported = cvrp.import_results(INPUTS / "paper.csv", tracking=False)
    assert reported[["method", "cost", "origin"]].values.tolist() == [["Paper", 48, "reported"]]

    comparison = cvrp.compare("runs", charts="svg", method=["savings", "singles"])
    assert comparison.summary.method.tolist() == ["savings", "singles"]
    assert set(SUMMARY_COLUMNS.split()) <= set(comparison.summary)
    assert "savings" in comparison.verdict
    assert all(isinstance(note, str) for note in comparison.notes)
    assert comparison.plot("rays", "singles").startswith(b"\x89PNG")
    written = {
        path.relative_to(tmp_path / "runs").as_posix() for path in tmp_path.glob("runs/**/*")
    }
    assert comparison.report.name in written >= set(REPORT_FILES.split())
