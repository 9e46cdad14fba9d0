"""How soon ``auto`` has a feasible plan for a large day with two windows, a break and two trips.

Run from the checkout: ``python -m benchmarks.large_days``. Each size runs in a process of its own.
"""

import multiprocessing
import resource
from dataclasses import replace

import cvrp
from benchmarks.markdown import print_table
from cvrp.instances.generated.generator import Recipe

SIZES, SECONDS = (5000, 10_000), 20


def measure(orders: int) -> list[str]:
    day = Recipe(orders, features="several_windows,breaks,trips").instance("day")
    day = replace(day, fleet=tuple(replace(own, trips=2) for own in day.vehicle_types))
    result = cvrp.solve(day, seconds=SECONDS)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    (first, first_cost), *_, (_, last_cost) = result.curve
    gain = 100 * (1 - last_cost / first_cost)
    return [f"{orders:,}", f"{first:.1f} s", f"{gain:.1f}%", f"{megabytes:.0f} MB"]


def main() -> None:
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        rows = pool.map(measure, SIZES, chunksize=1)
    print_table(["orders", "first feasible plan", f"saved by {SECONDS} s", "peak memory"], rows)


if __name__ == "__main__":
    main()
