"""The scales of an instance, measured on a solution. The better that is, the truer they are."""

from dataclasses import dataclass

import numpy as np

from cvrp_search.solution.working_solution import WorkingSolution

# Between these numbers of customers, the settings pass from those fitted on X to those on XL.
_SMALL, _LARGE = 500, 2000


@dataclass(frozen=True)
class Scales:
    """The formulas were fitted on sets X and XL, outside their panels."""

    size: float  # From 0 for a small instance to 1 for a large one.
    route_size: float  # The mean number of customers in a route.
    cost: float  # The solution's length for each customer.
    temperature: float  # The unit of temperatures.
    median_arc: float
    penalty: np.ndarray  # One number: the first penalty on a unit of excess.
    floor: float  # ``AnnealingParams.floor``.
    thorough: float  # ``Ingredients.thorough``.


def between(small: float, large: float, size: float) -> float:
    """The value for an instance of this size, on a logarithmic scale."""
    return small * (large / small) ** size


def measure(solution: WorkingSolution) -> Scales:
    customers = solution.data.customers
    stops = solution.stops[1 : customers + 1]
    cost, route_size = solution.length / customers or 1.0, customers / solution.used
    arcs = stops["out"][stops["next"] <= customers]
    # Overloading a route of few customers soon saves a whole route, so it must cost more.
    floor = max(1.4, 5.4 / route_size**0.5)
    size = float(np.interp(np.log(customers), np.log([_SMALL, _LARGE]), [0, 1]))
    return Scales(
        size=size,
        route_size=route_size,
        cost=cost,
        temperature=(float(arcs.mean()) if arcs.any() else cost) ** 0.7 * cost**0.3,
        median_arc=float(np.median(arcs[arcs > 0])) if arcs.any() else cost,
        penalty=np.array([1.5 * floor * cost * route_size / solution.data.capacity]),
        floor=floor,
        thorough=between(0.5, 0.05, size) / max(1.0, route_size / 30) ** 2,
    )
