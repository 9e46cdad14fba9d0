"""An instance as the searches' kernels see it."""

from typing import cast

import numpy as np

from cvrp import Instance
from cvrp.compiled import Metric, distance, inlined, kernel
from cvrp_kernels.integers import index
from cvrp_kernels.structs import Struct

NEIGHBOURS = 64
# The distances to this many of a customer's neighbours are kept beside the list.
CLOSEST = 10
# The formula and the rounding of most large instances. Only speed depends on these.
EUCLIDEAN, NEAREST = 0, 1
# A matrix of more bytes misses the cache so often that a square root is faster.
_LARGEST_MATRIX = 12_000_000


class MetricData(Struct, frozen=True):
    """The fields of ``Metric``, which is all that ``distance`` asks of it."""

    matrix: np.ndarray
    points: np.ndarray
    formula: int
    rounding: int
    depot_cost: float
    open_routes: bool


class ProblemData(Struct, frozen=True):
    """The fields of ``Problem``, and what searches need beside them."""

    metric: Metric
    coordinates: np.ndarray  # Zeros if the instance has none.
    demands: np.ndarray
    capacity: int
    service_times: np.ndarray  # Zeros without a length limit, where they mean nothing.
    max_length: float
    symmetric: bool
    customers: int
    near: np.ndarray  # For each customer, the nearest others.
    near_lengths: np.ndarray  # From the customer to the closest of them.
    fewest: bool  # Whether fewer vehicles beat a lower cost.
    load_per_length: float  # Turns excess length into excess load; 0 without a length limit.


def problem_data(instance: Instance) -> ProblemData:
    problem, nodes = instance.problem, instance.num_customers + 1
    near = instance.neighbours(NEIGHBOURS).view(np.uint32)
    return ProblemData(
        metric=cast(Metric, MetricData(**_faster_metric(instance)._asdict())),
        coordinates=np.zeros((nodes, 2)) if instance.coordinates is None else instance.coordinates,
        demands=problem.demands,
        capacity=problem.capacity,
        service_times=np.zeros(nodes) if instance.max_length is None else problem.service_times,
        max_length=problem.max_length,
        symmetric=problem.symmetric,
        customers=instance.num_customers,
        near=near,
        near_lengths=_near_lengths(problem.metric, near),
        fewest=bool(instance.minimize_vehicles),
        load_per_length=problem.capacity / problem.max_length,
    )


def _faster_metric(instance: Instance) -> Metric:
    """The instance's own distances, computed on demand where that beats reading its matrix."""
    metric = instance.problem.metric
    is_plain = not (instance.open_routes or instance.vehicle_cost)
    is_euclidean = len(metric.points) > 0 and metric.formula == EUCLIDEAN
    if is_plain and is_euclidean and metric.matrix.nbytes > _LARGEST_MATRIX:
        return metric._replace(matrix=metric.matrix[:0])
    return metric


@kernel
def _near_lengths(metric: Metric, near: np.ndarray) -> np.ndarray:
    lengths = np.empty((len(near), min(CLOSEST, near.shape[1])))
    for node in range(len(lengths)):
        for k in range(lengths.shape[1]):
            lengths[node, k] = distance(metric, node, near[node, k])
    return lengths


@inlined
def arc(data: ProblemData, tail: int, head: int) -> float:
    """The distance between two stops. Every stop numbered above the customers is the depot."""
    i = index(tail if tail <= data.customers else 0)
    j = index(head if head <= data.customers else 0)
    return distance(data.metric, i, j)


@inlined
def excess(data: ProblemData, load: int, length: float) -> float:
    """How far a route is over its limits, in units of load."""
    over = float(max(load - data.capacity, 0))
    if length > data.max_length:
        over += (length - data.max_length) * data.load_per_length
    return over
