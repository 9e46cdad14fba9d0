"""HGS-CVRP (Vidal, 2022), through the package hygese."""

import math
from dataclasses import dataclass
from typing import Any, ClassVar

from cvrp import Context, InputError, Instance
from cvrp_kernels.toy import toy_instance
from cvrp_peers.extent import ample_fleet, measure, with_moderate_vehicle_cost
from cvrp_peers.extra import interruptibly, require
from cvrp_peers.tables import beyond_textbook_peer

# HGS refuses a longest arc or a largest demand above this, and ignores an excess below that.
_LARGEST, _TOLERANCE = 1e5, 1e-5
# The longest arc over the largest demand is its first penalty, which it keeps from 0.1 to 1000.
# Its repair multiplies that by ten.
_LEAST_BALANCE, _MOST_BALANCE = 0.1, 10_000
# The longest arc and the largest demand of a typical instance of set X.
_USUAL_LONGEST, _USUAL_HEAVIEST = 1400, 100


@dataclass(frozen=True)
class Hygese:
    """The reference code of hybrid genetic search, with its default parameters.

    It reports nothing before its end. Under an iteration budget alone, it stops after that
    many children without a better solution.
    """

    pip_packages: ClassVar[tuple[str, ...]] = ("hygese",)
    handles: ClassVar[frozenset[str]] = frozenset({"closed_roads"})

    def unsupported(self, instance: Instance) -> str | None:
        if not instance.symmetric:
            return "needs symmetric distances" + ", and so closed routes" * instance.open_routes
        if instance.num_customers < 3:
            return "needs at least 3 customers"
        reach = max(instance.distance(0, c) for c in range(len(instance.demands)))
        if not reach or not instance.demands.any():
            return "needs some distance and some demand above 0"
        return beyond_textbook_peer(instance)

    def warm_up(self) -> None:
        require("hygese")
        measure(toy_instance())

    def construct(self, instance: Instance, context: Context) -> list[list[int]]:
        instance = with_moderate_vehicle_cost(instance)
        hygese, data = require("hygese"), _data(instance)
        parameters = hygese.AlgorithmParameters(seed=int(context.rng.integers(2**31)))
        if math.isfinite(context.seconds_left):
            parameters.timeLimit = max(context.seconds_left, 1e-3)
        elif context.iterations is not None:
            parameters.nbIter = max(context.iterations, 1)
        if instance.max_length is not None and instance.vehicle_cost > instance.max_length / 10:
            # The penalty on a route's excess length starts at 1. At the default pace it takes
            # thousands of iterations to outweigh the vehicle that such an excess saves.
            parameters.nbIterPenaltyManagement, parameters.penaltyIncrease = 10, 2.0
        # SWAP* sorts routes into sectors, for which it needs coordinates.
        parameters.useSwapStar = "x_coordinates" in data
        solver = hygese.Solver(parameters, verbose=False)
        found: list[list[int]] = interruptibly(lambda: solver.solve_cvrp(data).routes)
        if not found:
            raise InputError("it found no feasible solution within the budget")
        return found


def _data(instance: Instance) -> dict[str, Any]:
    extent, problem = measure(instance), instance.problem
    longest, heaviest = extent.longest, float(problem.demands.max())
    length_unit = load_unit = 1.0
    if not (
        longest >= 10
        and max(extent.matrix.max(), heaviest) <= _LARGEST
        and _LEAST_BALANCE <= longest / heaviest <= _MOST_BALANCE
    ):
        length_unit, load_unit = _unit(longest, _USUAL_LONGEST), _unit(heaviest, _USUAL_HEAVIEST)
    # One whole unit too many must exceed the tolerance, however small that unit has become.
    margin = max(0.0, _TOLERANCE - 0.5 / load_unit)
    fleet = ample_fleet(instance, extent.routes)
    data = {
        "distance_matrix": extent.matrix / length_unit,
        "demands": problem.demands / load_unit,
        "vehicle_capacity": problem.capacity / load_unit - margin,
        "num_vehicles": min(fleet, instance.max_vehicles or fleet),
    }
    if instance.coordinates is not None:
        x, y = (instance.coordinates - instance.coordinates.min(axis=0)).T
        data |= {"x_coordinates": x, "y_coordinates": y}
    if instance.max_length is not None:
        data["duration_limit"] = (instance.max_length + instance.vehicle_cost) / length_unit
        data["service_times"] = instance.service_times / length_unit
    return data


def _unit(value: float, usual: float) -> float:
    """The unit in which a value is near the usual one. A power of two divides exactly."""
    return 2.0 ** round(math.log2(value / usual))
