"""The routes of ``auto`` and ``sisr`` under an iteration budget, so that any change shows.

They cover the plain search, and the general search on each feature and each built-in rule. A
refactoring must leave them as they are. After a deliberate change to a search, write them
again with ``python -m tests.plugins.cvrp_search.test_pinned_routes``.
"""

import hashlib
import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import cvrp
from cvrp.instances.generated.generator import Recipe
from cvrp_rules import Apart, Fuel, InOrder, MaxStops, OnBoard, SoftWindows, Waiting
from tests.examples import random_instance, villages

PINNED = Path(__file__).with_name("pinned_routes.json")
OTHER_OPERATORS = {"ruin": ["radial", "related", "worst"], "order": "far"}


def fewest_vehicles():
    return replace(cvrp.read("sample-n101"), minimize_vehicles=True)


def long_routes(customers):
    return replace(random_instance(5, customers), capacity=120)


def rich(features, customers=50, changes=None, **arguments):
    """A case of the general search. By default its budget allows one annealing."""
    recipe = Recipe(customers, features=features)
    return lambda: replace(recipe.instance("rich"), **changes or {}), {
        "iterations": 8000
    } | arguments


NODES = np.arange(51)
RULES = {
    "apart": Apart(NODES % 3),
    "fuel": Fuel(),
    "in_order": InOrder(NODES % 4),
    "max_stops": MaxStops(6),
    "on_board": OnBoard(1200),
    "soft_windows": SoftWindows(promised=500 + 20 * NODES),
    "waiting": Waiting(),
}
# For each case: the instance, and the arguments of cvrp.solve.
CASES = {
    "sisr": (lambda: cvrp.read("sample-n201"), {"pipeline": "sisr"}),
    "sisr, one-way": (lambda: random_instance(1, 60, "one-way"), {"pipeline": "sisr"}),
    "auto, annealing": (lambda: cvrp.read("sample-n201"), {}),
    "auto, breeding": (lambda: cvrp.read("demo-n61"), {"iterations": 150_000}),
    "auto, length limit": (lambda: random_instance(2, 90, limited=True), {}),
    "auto, fewest vehicles": (fewest_vehicles, {}),
    "auto, open routes": (lambda: cvrp.read("demo-n101", open_routes=True, vehicle_cost=50), {}),
    "auto, other operators": (lambda: cvrp.read("demo-n101"), OTHER_OPERATORS),
    "auto, computed distances": (lambda: long_routes(2600), {}),
    "auto, two threads": (lambda: long_routes(1100), {"threads": 2, "iterations": 60_000}),
    "auto, two threads breed": (
        lambda: cvrp.read("demo-n61"),
        {"threads": 2, "iterations": 150_000},
    ),
    "auto, exchanges": (lambda: Recipe(150, route_size=3.5).instance("short"), {}),
    "auto, contraction": (villages, {"iterations": 60_000}),
    **{f"general, {name}": rich(name) for name in cvrp.FEATURES},
    **{f"general, rule {name}": rich("", changes={"rule": rule}) for name, rule in RULES.items()},
    "general, two rules and windows": rich("windows", changes={"rule": [Fuel(), MaxStops(4)]}),
    "general, mixture": rich("durations,depots,dimensions,pickups,skills,prizes"),
    "general, fewest vehicles": rich("windows", changes={"minimize_vehicles": True}),
    "general, open routes": rich("windows", changes={"open_routes": True}),
    "general, breeding": rich("windows,fleet", iterations=30_000),
    "general, two threads": rich("windows", 1000, threads=2, iterations=30_000),
    "general, two threads breed": rich("windows,fleet", threads=2, iterations=30_000),
    "general, other operators": rich("windows", repair="regret", **OTHER_OPERATORS),
    "general, fewest vehicles for pairs": rich(
        "pairs,windows", changes={"minimize_vehicles": True}
    ),
    "general, walked mixture": rich("pairs,trips,breaks,several_windows,profiles", iterations=2000),
    "general, sisr": rich("windows,fleet", pipeline="sisr", iterations=30_000),
}


def outcome(case):
    make, arguments = CASES[case]
    result = cvrp.solve(make(), **{"iterations": 30_000, "seed": 1} | arguments)
    types = [getattr(route, "vehicle_type", None) for route in result.solution.routes]
    plan = [result.routes, types] if any(types) else result.routes
    digest = hashlib.sha256(json.dumps(plan).encode()).hexdigest()[:16]
    return {"cost": round(result.cost, 6), "vehicles": result.vehicles, "routes": digest}


@pytest.mark.parametrize("case", CASES)
def test_the_search_returns_the_pinned_routes(case):
    assert outcome(case) == json.loads(PINNED.read_text())[case]


if __name__ == "__main__":
    lines = [f"  {json.dumps(case)}: {json.dumps(outcome(case))}" for case in CASES]
    PINNED.write_text("{\n" + ",\n".join(lines) + "\n}\n")
