"""The routes of ``auto`` and ``sisr`` under an iteration budget, so that any change shows.

A refactoring must leave them as they are. After a deliberate change to the search, write them
again with ``python -m tests.plugins.cvrp_search.test_pinned_routes``.
"""

import hashlib
import json
from dataclasses import replace
from pathlib import Path

import pytest

import cvrp
from cvrp.data.generator import Recipe
from tests.instances import random_instance, villages

PINNED = Path(__file__).with_name("pinned_routes.json")
OTHER_OPERATORS = {"ruin": ["radial", "related", "worst"], "order": "far"}


def fewest_vehicles():
    return replace(cvrp.read("sample-n101"), minimize_vehicles=True)


def long_routes(customers):
    return replace(random_instance(5, customers), capacity=120)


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
}


def outcome(case):
    make, arguments = CASES[case]
    result = cvrp.solve(make(), **{"iterations": 30_000, "seed": 1} | arguments)
    digest = hashlib.sha256(json.dumps(result.routes).encode()).hexdigest()[:16]
    return {"cost": round(result.cost, 6), "vehicles": result.vehicles, "routes": digest}


@pytest.mark.parametrize("case", CASES)
def test_the_search_returns_the_pinned_routes(case):
    assert outcome(case) == json.loads(PINNED.read_text())[case]


if __name__ == "__main__":
    lines = [f"  {json.dumps(case)}: {json.dumps(outcome(case))}" for case in CASES]
    PINNED.write_text("{\n" + ",\n".join(lines) + "\n}\n")
