"""An instance as the integer matrices and loads that the peers take."""

from typing import NamedTuple

import numpy as np

from cvrp import Instance
from cvrp_peers.extent import Extent

# Every peer keeps several tables of all pairs; at this size they take some gigabytes.
MOST_CUSTOMERS = 10_000
# The pairs (metric, rounding) that give Euclidean distances, and whether those are rounded to the
# nearest integer. A solver that computes distances from coordinates knows only these two kinds.
EUCLIDEAN_IS_ROUNDED = {
    ("EUC_2D", "file"): True,
    ("EUC_2D", "round"): True,
    ("EUC_2D", "exact"): False,
    ("EXACT_2D", "file"): False,
    ("EXACT_2D", "round"): True,
    ("EXACT_2D", "exact"): False,
}


def too_large(instance: Instance, most: int = MOST_CUSTOMERS) -> str | None:
    """The reason to skip an instance with too many customers."""
    if instance.num_customers > most:
        return f"needs a full distance matrix, so it takes at most {most:,} customers"
    return None


def beyond_textbook_peer(instance: Instance) -> str | None:
    """The reason to skip, for a peer that has no cost for a vehicle."""
    return "does not minimise vehicles first" if instance.minimize_vehicles else too_large(instance)


class WholeTables(NamedTuple):
    """Distances and times in whole units. Times are rounded up and their limit down, so that a
    route which fits here fits the instance."""

    distances: np.ndarray
    durations: np.ndarray  # Travel plus the service at the arc's tail; zeros without a limit.
    max_duration: int | None
    longest: float  # The extent's, in these units.


def whole_tables(instance: Instance, extent: Extent) -> WholeTables:
    """Keep whole numbers as they are, and give fractional ones five or six digits."""
    matrix, services = extent.matrix, instance.service_times
    scale = 1.0
    if extent.longest > 1e9 or (matrix % 1).any() or (services % 1).any():
        scale = 10.0 ** np.floor(np.log10(1e6 / extent.longest))
    distances = np.rint(matrix * scale).astype(np.int64)
    durations, limit = np.zeros(matrix.shape, np.int64), None
    if instance.max_length is not None:
        durations, limit = _durations(instance, matrix, scale)
    return WholeTables(distances, durations, limit, extent.longest * scale)


def _durations(instance: Instance, matrix: np.ndarray, scale: float) -> tuple[np.ndarray, int]:
    times, max_length = matrix + instance.service_times[:, None], instance.problem.max_length
    limit = int(min(max_length * scale, 2.0**60))
    # 1.1 * 100 is a little above 110, and must not become 111.
    durations = np.ceil(times * (scale * (1 - 1e-14))).astype(np.int64)
    np.fill_diagonal(durations, 0)
    # Rounding must not put a customer out of reach who just fits on a route of its own.
    alone = np.flatnonzero(times[0] + times[:, 0] <= max_length)
    durations[0, alone] = np.minimum(durations[0, alone], limit)
    durations[alone, 0] = np.minimum(durations[alone, 0], limit - durations[0, alone])
    return durations, limit


class Loads(NamedTuple):
    """Demands and capacity as integers.

    ``exact`` is false if demands were rounded up and the capacity down. A route that fits these
    loads then still fits the instance, but an exactly full route may no longer fit.
    """

    demands: np.ndarray
    capacity: int
    exact: bool = True


def lowest_loads(instance: Instance, largest: int) -> Loads:
    """The loads in lowest terms, or in the finest unit that keeps their sum within ``largest``."""
    demands = instance.problem.demands
    total, unit = int(demands.sum()), int(np.gcd.reduce(demands)) or 1
    if not (exact := total // unit <= largest):
        unit = total // (largest - len(demands)) + 1
    demands = -(-demands // unit)
    capacity = max(1, min(instance.problem.capacity // unit, int(demands.sum())))
    return Loads(np.minimum(demands, capacity), capacity, exact)
