"""The scales of an instance, measured on a solution. The better that is, the truer they are."""

from dataclasses import dataclass

import numpy as np

from cvrp_search.solution.working_solution import WorkingSolution

# Above this many customers, a budget allows few iterations for each, and settings differ.
LARGE = 1000


@dataclass(frozen=True)
class Scales:
    """The formulas were fitted on sets X and XL, outside their panels."""

    cost: float  # The solution's length for each customer.
    temperature: float  # The unit of temperatures.
    median_arc: float
    penalty: np.ndarray  # One number: the first penalty on a unit of excess.
    floor: float  # ``AnnealingParams.floor``.
    thorough: float  # ``Ingredients.thorough``.


def measure(solution: WorkingSolution) -> Scales:
    customers = solution.data.customers
    stops = solution.stops[1 : customers + 1]
    cost, route_size = solution.length / customers or 1.0, customers / solution.used
    arcs = stops["out"][stops["next"] <= customers]
    # Overloading a route of few customers soon saves a whole route, so it must cost more.
    floor = max(1.4, 5.4 / route_size**0.5)
    return Scales(
        cost=cost,
        temperature=(float(arcs.mean()) if arcs.any() else cost) ** 0.7 * cost**0.3,
        median_arc=float(np.median(arcs[arcs > 0])) if arcs.any() else cost,
        penalty=np.array([1.5 * floor * cost * route_size / solution.data.capacity]),
        floor=floor,
        thorough=(0.05 if customers > LARGE else 0.5) / max(1.0, route_size / 30) ** 2,
    )
