"""The scales of an instance, such as a typical arc, to which temperatures and penalties refer."""

from dataclasses import dataclass

import numpy as np

from cvrp_search import fitted
from cvrp_search.engine.solution.loading import used_routes
from cvrp_search.engine.solution.working_solution import WorkingSolution


@dataclass(frozen=True)
class Scales:
    """Typical sizes in an instance, measured on a reasonably good solution."""

    size: float  # From 0 for a small instance to 1 for a large one.
    route_size: float  # The mean number of customers in a route.
    cost: float  # The solution's length divided by the number of customers.
    temperature: float  # The distance that a temperature of 1 stands for.
    median_arc: float
    penalty: np.ndarray  # One entry: the penalty on a unit of excess at the start.
    floor: float  # The least penalty, as a multiple of route length / capacity.
    fall: float  # The multiple of the usual rate at which penalties fall.
    exchanges: bool = False  # Whether an attempt at an exchange goes with each trial.


def measure(solution: WorkingSolution) -> Scales:
    """Measure the scales on a working solution that holds all customers."""
    customers = solution.data.customers
    stops = solution.stops[1 : customers + 1]
    cost, route_size = solution.length / customers or 1.0, customers / solution.used
    arcs = stops["out"][stops["next"] <= customers]
    lengths = solution.routes["length"][used_routes(solution)]
    is_length_bound = bool(np.median(lengths) >= fitted.LENGTH_BOUND * solution.data.max_length)
    floor, size = fitted.penalty_floor(route_size, is_length_bound), fitted.size_of(customers)
    return Scales(
        size=size,
        route_size=route_size,
        cost=cost,
        temperature=fitted.temperature_unit(float(arcs.mean()) if arcs.any() else cost, cost),
        median_arc=float(np.median(arcs[arcs > 0])) if arcs.any() else cost,
        penalty=np.array(
            [fitted.FIRST_PENALTY * floor * cost * route_size / solution.data.capacity]
        ),
        floor=floor,
        fall=fitted.LENGTH_BOUND_FALL if is_length_bound else 1.0,
    )
