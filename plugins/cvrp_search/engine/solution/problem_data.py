"""The instance's data in the form that the search's kernels read."""

import numpy as np

from cvrp import Instance
from cvrp.compiled import Metric, distance, inlined, kernel
from cvrp_kernels.integers import index
from cvrp_kernels.structs import Struct

NEIGHBOURS = 64
# The distances to this many nearest neighbours are stored, because insertion reads them most.
CLOSEST = 10
# The codes in `Metric` for rounded Euclidean distances, which get a faster version of insertion.
EUCLIDEAN, NEAREST = 0, 1
# Above this many bytes, a matrix causes so many cache misses that a square root is faster.
_LARGEST_MATRIX = 12_000_000


class ProblemData(Struct, frozen=True):
    """The fields of ``cvrp.compiled.Problem``, plus neighbour lists and derived numbers."""

    metric: Metric
    coordinates: np.ndarray  # Zeros if the instance has none.
    demands: np.ndarray
    capacity: int
    service_times: np.ndarray  # Zeros if there is no length limit.
    max_length: float
    symmetric: bool
    customers: int
    near: np.ndarray  # For each customer, its nearest other customers, nearest first.
    near_lengths: np.ndarray  # The distances to the first CLOSEST of `near`.
    fewest: bool  # Whether fewer vehicles beat a lower cost.
    load_per_length: float  # capacity / max_length, which converts excess length to excess load.
    # For the view: each node's window and prize, and each vehicle type's first capacity.
    windows_and_prizes: np.ndarray  # Empty for a plain instance.
    capacities: np.ndarray
    original_numbers: np.ndarray  # For the view too: each node's number before any renumbering.
    search_numbers: np.ndarray  # Its inverse.


def problem_data(instance: Instance, original: np.ndarray | None = None) -> ProblemData:
    """Build the search's data from an instance, including its neighbour lists.

    ``original`` has each node's number in the user's instance, if that is another.
    """
    problem, nodes = instance.problem, instance.num_customers + 1
    original = np.arange(nodes) if original is None else original
    near = instance.neighbours(NEIGHBOURS).view(np.uint32)
    sites, capacities = np.empty((0, 3)), np.array([problem.capacity], np.int64)
    if instance.features:  # The general search keeps its own limits and times.
        general = instance.general
        sites, capacities = np.c_[general.windows, general.prizes], general.capacities[:, 0]
        problem = problem._replace(service_times=np.zeros(nodes), max_length=np.inf)
    return ProblemData(
        metric=_faster_metric(instance),
        coordinates=np.zeros((nodes, 2)) if instance.coordinates is None else instance.coordinates,
        demands=problem.demands,
        capacity=problem.capacity,
        service_times=np.zeros(nodes) if instance.max_length is None else problem.service_times,
        max_length=problem.max_length,
        symmetric=problem.symmetric,
        customers=instance.num_customers,
        near=near,
        near_lengths=_near_lengths(problem.metric, near),
        # Where customers may stay out, fewer routes are not better by themselves.
        fewest=bool(instance.minimize_vehicles) and "unserved" not in instance.features,
        load_per_length=problem.capacity / problem.max_length,
        windows_and_prizes=sites,
        capacities=capacities,
        original_numbers=original.astype(np.uint32),
        search_numbers=np.argsort(original).astype(np.uint32),
    )


def _faster_metric(instance: Instance) -> Metric:
    """The instance's metric, without its matrix where computing each distance is faster."""
    metric = instance.problem.metric
    is_plain = not (instance.open_routes or instance.vehicle_cost)
    is_euclidean = len(metric.points) > 0 and metric.formula == EUCLIDEAN
    if is_plain and is_euclidean and metric.matrix.nbytes > _LARGEST_MATRIX:
        return metric._replace(matrix=metric.matrix[:0])
    return metric


@kernel
def _near_lengths(metric: Metric, near: np.ndarray) -> np.ndarray:
    """The distance from each node to each of its first ``CLOSEST`` neighbours in ``near``."""
    lengths = np.empty((len(near), min(CLOSEST, near.shape[1])))
    for node in range(len(lengths)):
        for k in range(lengths.shape[1]):
            lengths[node, k] = distance(metric, node, near[node, k])
    return lengths


@inlined
def arc(data: ProblemData, tail: int, head: int) -> float:
    """The distance from stop ``tail`` to stop ``head``.

    Numbers above the customers mean the depot.
    """
    i = index(tail if tail <= data.customers else 0)
    j = index(head if head <= data.customers else 0)
    return distance(data.metric, i, j)


@inlined
def excess(data: ProblemData, load: int, length: float) -> float:
    """How far a route with this load and length is over its limits, in units of load.

    excess = max(load - capacity, 0) + max(length - max_length, 0) * capacity / max_length
    """
    over = float(max(load - data.capacity, 0))
    if length > data.max_length:
        over += (length - data.max_length) * data.load_per_length
    return over
