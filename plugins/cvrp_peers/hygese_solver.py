"""HGS-CVRP (Vidal, 2022), through the package hygese."""

import math
import threading
from dataclasses import dataclass
from typing import Any

import numpy as np

from cvrp import Context, InputError, Instance
from cvrp_kernels.matrix import full_matrix
from cvrp_kernels.toy import toy_instance
from cvrp_peers.extra import require
from cvrp_peers.tables import beyond_any_peer


@dataclass(frozen=True)
class Hygese:
    """The reference code of hybrid genetic search, with its default parameters.

    It reports nothing before its end. Under an iteration budget alone, it stops after that
    many children without a better solution.
    """

    def unsupported(self, instance: Instance) -> str | None:
        if not instance.symmetric:
            return "needs symmetric distances"
        if instance.num_customers < 3:
            return "needs at least 3 customers"
        reach = max(instance.distance(0, c) for c in range(len(instance.demands)))
        if not reach or not instance.demands.any():
            return "needs some distance and some demand above 0"
        return beyond_any_peer(instance)

    def warm_up(self) -> None:
        require("hygese")
        full_matrix(toy_instance())

    def construct(self, instance: Instance, context: Context) -> list[list[int]]:
        hygese, data = require("hygese"), _data(instance)
        parameters = hygese.AlgorithmParameters(seed=int(context.rng.integers(2**31)))
        if math.isfinite(context.seconds_left):
            parameters.timeLimit = max(context.seconds_left, 1e-3)
        elif context.iterations is not None:
            parameters.nbIter = max(context.iterations, 1)
        # SWAP* sorts routes into sectors, for which it needs coordinates.
        parameters.useSwapStar = "x_coordinates" in data
        solver, found = hygese.Solver(parameters, verbose=False), list[list[int]]()
        # A thread of its own leaves this one free to take Ctrl-C.
        search = threading.Thread(
            target=lambda: found.extend(solver.solve_cvrp(data).routes), daemon=True
        )
        search.start()
        while search.is_alive():
            search.join(0.1)
        if not found:
            raise InputError("it found no feasible solution within the budget")
        return found


def _data(instance: Instance) -> dict[str, Any]:
    matrix, problem = full_matrix(instance), instance.problem
    length_unit, load_unit = _unit(matrix.max()), _unit(problem.demands.max())
    data = {
        "distance_matrix": matrix / length_unit,
        "demands": problem.demands / load_unit,
        "vehicle_capacity": problem.capacity / load_unit,
    }
    if instance.coordinates is not None:
        x, y = (instance.coordinates - instance.coordinates.min(axis=0)).T
        data |= {"x_coordinates": x, "y_coordinates": y}
    if instance.max_vehicles is not None:
        data["num_vehicles"] = instance.max_vehicles
    if instance.max_length is not None:
        data["duration_limit"] = instance.max_length / length_unit
        data["service_times"] = instance.service_times / length_unit
    return data


def _unit(largest: float) -> float:
    """HGS refuses a largest value outside 0.1 to 100,000. A power of two divides exactly."""
    return 1.0 if 1 <= largest <= 1e5 else 2.0 ** np.ceil(np.log2(largest / 1e4))
