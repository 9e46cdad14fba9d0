"""An instance as the full tables that the peers take."""

from typing import NamedTuple

import numpy as np

from cvrp import Instance
from cvrp_kernels.matrix import full_matrix

# Every peer keeps several tables of all pairs; at this size they take some gigabytes.
MOST_CUSTOMERS = 10_000


def beyond_any_peer(instance: Instance, most: int = MOST_CUSTOMERS) -> str | None:
    """The reason why none of the peers can take an instance, if there is one."""
    if instance.minimize_vehicles:
        return "does not minimise vehicles first"
    if instance.num_customers > most:
        return f"needs a full distance matrix, so it takes at most {most:,} customers"
    return None


class WholeTables(NamedTuple):
    """Distances and times in whole units. Times are rounded up and their limit down, so that a
    route which fits here fits the instance."""

    distances: np.ndarray
    durations: np.ndarray  # Travel plus the service at the arc's tail; zeros without a limit.
    max_duration: int | None
    vehicles: int


def whole_tables(instance: Instance) -> WholeTables:
    """Keep whole numbers as they are, and give fractional ones five or six digits."""
    matrix, services = full_matrix(instance), instance.service_times
    longest = max(float(matrix.max()), 1e-300)
    if longest > 1e9 or (matrix % 1).any() or (services % 1).any():
        scale = 10.0 ** np.floor(np.log10(1e6 / longest)) if matrix.any() else 1.0
    else:
        scale = 1.0
    distances = np.rint(matrix * scale).astype(np.int64)
    durations, limit = np.zeros(matrix.shape, np.int64), None
    if instance.max_length is not None:
        durations = np.ceil((matrix + services[:, None]) * scale).astype(np.int64)
        np.fill_diagonal(durations, 0)
        limit = int(min(instance.max_length * scale, 2.0**60))
    return WholeTables(distances, durations, limit, instance.max_vehicles or instance.num_customers)
