"""Whether ``auto`` finds a feasible plan, at its default budget, for days built tightly around one.

Run from the checkout: ``python -m benchmarks.planted_days``.
"""

from itertools import product

import numpy as np

import cvrp
from benchmarks.markdown import print_table, rounded

SIZES, SPARE_SHARES, SEEDS = (100, 200, 300), (0.0, 0.02, 0.1), (100, 101)
_ROUTE_SIZE, _SERVICE, _SKILLED = 10, 10.0, 0.4
_CAPACITIES = (100, 150, 200)
_SKILLS = ("cooled", "lift", "heavy")


def plant(orders: int, spare: float, seed: int) -> tuple[cvrp.Instance, cvrp.Solution]:
    """A day and the feasible plan that it is built around.

    The fleet has exactly the plan's vehicles, which keep the share ``spare`` of their capacity
    free. Each window lasts 10 to 60 minutes and holds the plan's arrival.
    """
    rng = np.random.default_rng(seed)
    points = np.r_[[[0.0, 0.0]], rng.uniform(-50, 50, (orders, 2))]
    angles = np.arctan2(*points[1:].T) + rng.normal(0, 0.15, orders)
    routes = (np.argsort(angles) + 1).reshape(-1, _ROUTE_SIZE)
    types = rng.permutation(np.arange(len(routes)) % len(_CAPACITIES))
    demands, windows = np.zeros(orders + 1, int), np.tile([0.0, np.inf], (orders + 1, 1))
    skills: list[list[str]] = [[] for _ in points]
    plan = []
    for stops, kind in zip(routes, types.tolist(), strict=True):
        load = int(_CAPACITIES[kind] * (1 - spare)) - _ROUTE_SIZE
        demands[stops] = 1 + rng.multinomial(load, rng.dirichlet([2] * _ROUTE_SIZE))
        route, left, time = [0], stops.tolist(), 0.0
        while left:
            legs = np.linalg.norm(points[left] - points[route[-1]], axis=1)
            route.append(stop := left.pop(legs.argmin()))
            time, width = time + legs.min(), rng.uniform(10, 60)
            opens = max(time - width * rng.random(), 0.0)
            windows[stop], time = (opens, opens + width), time + _SERVICE
            skills[stop] = [_SKILLS[kind]] * (rng.random() < _SKILLED)
        plan.append(cvrp.Route(route[1:], kind))
    fleet = [
        cvrp.VehicleType(skill, int((types == kind).sum()), capacity, skills=[skill])
        for kind, (capacity, skill) in enumerate(zip(_CAPACITIES, _SKILLS, strict=True))
    ]
    day = cvrp.Instance.from_coordinates(
        points, demands, fleet=fleet, windows=windows, service=_SERVICE, needs=skills
    )
    return day, cvrp.Solution(day, plan)


def measure(orders: int, spare: float) -> list[str]:
    days = [plant(orders, spare, seed) for seed in SEEDS]
    results = [(cvrp.solve(day), plan) for day, plan in days]
    gaps = [
        rounded(100 * (result.solution.cost / plan.cost - 1))
        if result.status == "ok" and result.solution
        else result.status
        for result, plan in results
    ]
    seconds = [f"{result.time:.0f}" for result, _ in results]
    return [str(orders), f"{spare:.0%}", ", ".join(gaps), ", ".join(seconds)]


def main() -> None:
    rows = (measure(*case) for case in product(SIZES, SPARE_SHARES))
    print_table(["orders", "spare capacity", "above the planted cost (%)", "seconds"], rows)


if __name__ == "__main__":
    main()
