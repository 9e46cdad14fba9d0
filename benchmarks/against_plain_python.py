"""Time the report's deterministic methods beside their plain Python versions.

Both sides start from the coordinates, and build a table of distances first. A second factor
leaves that table out on both sides, and with it the framework's checks of each stage.

Run from the checkout: ``python -m benchmarks.against_plain_python``.
"""

import copy
import math
import time
from collections.abc import Callable
from functools import partial

import cvrp
from tests import oracles
from tests.methods import method, run


def fastest(work: Callable[[], object]) -> float:
    """The best of 20 tries in milliseconds, or of as many as start within 3 seconds."""
    times: list[float] = []
    while len(times) < 20 and sum(times) < 3:
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return 1000 * min(times)


def plain_table(points: list[list[float]]) -> list[list[int]]:
    return [[int(math.dist(a, b) + 0.5) for b in points] for a in points]


def plugins_alone(instance: cvrp.Instance, overrides: str) -> object:
    first, *routers = (stage.build() for stage in method(overrides).stages)
    context = cvrp.Context()
    if not routers:
        return first.construct(instance, context)
    return [
        routers[0].route(instance, group, context) for group in first.cluster(instance, context)
    ]


def main() -> None:
    instance = cvrp.read("X-n1001-k43")
    assert instance.coordinates is not None
    plain = oracles.Plain(instance)
    table = fastest(partial(plain_table, instance.coordinates.tolist()))
    print("| method | plain Python, ms | cvrp, ms | factor | factor without the table |")
    print("| --- | --: | --: | --: | --: |")
    for overrides, oracle in oracles.METHODS.items():
        costs: list[float] = []
        slow = fastest(lambda: costs.append(plain.cost(oracle(plain))))  # noqa: B023
        assert run(instance, overrides).cost == costs[0]
        fast = fastest(partial(run, copy.copy(instance), overrides))
        alone = fastest(partial(plugins_alone, instance, overrides))
        factors = f"{(slow + table) / fast:.0f} | {slow / alone:.0f}"
        print(f"| `{overrides}` | {slow + table:.0f} | {fast:.1f} | {factors} |")


if __name__ == "__main__":
    main()
