"""Cluster first, route second, as Fisher and Jaikumar (1981) published it."""

import math
from dataclasses import dataclass, field

import numpy as np

from cvrp import Context, Instance
from cvrp_classic.assignment import MOST_VARIABLES, assign_exactly, clusters_of
from cvrp_classic.clusterer import ClassicalClusterer
from cvrp_classic.polar import by_angle, cannot_sweep, offsets

# The share of a cone's demand that lies nearer to the depot than its seed.
_INSIDE = 0.75
# The share of the time limit that the assignment may use.
_TIME_SHARE = 0.8


@dataclass(frozen=True)
class ConeGap(ClassicalClusterer):
    """Put a seed point in each of some cones of equal demand, and assign the customers exactly.

    From Fisher and Jaikumar (1981), whose fleet is given. Ours starts with the fewest vehicles
    that hold the demand, and adds one whenever HiGHS finds no assignment in time. Seeds are not
    customers, so the assignment goes by straight lines, even beside a road matrix.

    Parameters
    ----------
    turn
        How far the cones are turned, as a share of one cone's demand. At 0 the first one begins
        with the first customer anticlockwise from east.
    vehicles
        The number of cones to start with. By default, the total demand over the capacity.
    """

    turn: float = field(default=0.0, metadata={"range": (0.0, 1.0)})
    vehicles: int | None = None

    def __post_init__(self) -> None:
        if not 0 <= self.turn <= 1:
            raise ValueError("turn must lie between 0 and 1")
        if self.vehicles is not None and self.vehicles < 1:
            raise ValueError("vehicles must be at least 1")

    def unsupported(self, instance: Instance) -> str | None:
        if (size := instance.num_customers * self._first_count(instance)) > MOST_VARIABLES:
            return f"exact assignment needs {size:,} variables, and its limit is {MOST_VARIABLES:,}"
        return cannot_sweep(instance)

    def partition(self, instance: Instance, context: Context) -> list[list[int]]:
        customers, count = instance.num_customers, self._first_count(instance)
        own = Context(seconds=_TIME_SHARE * context.seconds_left)
        while True:  # With a cone for each customer, an assignment cannot fail.
            points = np.r_[offsets(instance), cone_seeds(instance, count, self.turn)]
            plane = Instance.from_coordinates(points, np.zeros(len(points)), 1).problem.metric
            problem, seeds = (
                instance.problem._replace(metric=plane),
                customers + 1 + np.arange(count),
            )
            assignment, proved = assign_exactly(problem, seeds, own.seconds_left)
            if assignment is not None:
                context.record(assignment_optimal=proved)
                return clusters_of(assignment)
            count += 1

    def _first_count(self, instance: Instance) -> int:
        return min(self.vehicles or max(1, instance.min_vehicles), instance.num_customers)


def cone_seeds(instance: Instance, count: int, turn: float) -> np.ndarray:
    """The seeds' ``x, y`` from the depot, each on the ray that halves its cone.

    A customer's demand is spread over the angles that are nearer to it than to any other.
    """
    order, angles, radii = by_angle(instance)
    demands = instance.problem.demands[order].astype(float)
    # The circle is laid out twice, because the last cone wraps round. A tiny demand is added to
    # each customer, so that the cumulative sums rise strictly.
    demands, radii = np.tile(demands + 1e-6 * max(1.0, demands.mean()), 2), np.tile(radii, 2)
    rays = np.r_[angles[-1] - math.tau, angles, angles + math.tau, angles[0] + 2 * math.tau]
    borders, swept = (rays[:-1] + rays[1:]) / 2, np.r_[0, demands.cumsum()]
    marks = (turn + np.arange(count + 1)) * swept[len(order)] / count
    sides, seeds = np.interp(marks, swept, borders), np.empty((count, 2))
    for k in range(count):
        shares = np.diff(swept.clip(marks[k], marks[k + 1]))
        members = np.flatnonzero(shares)
        outward = members[np.argsort(radii[members], kind="stable")]
        radius = np.interp(_INSIDE * shares.sum(), shares[outward].cumsum(), radii[outward])
        angle = (sides[k] + sides[k + 1]) / 2
        seeds[k] = radius * math.cos(angle), radius * math.sin(angle)
    return seeds
