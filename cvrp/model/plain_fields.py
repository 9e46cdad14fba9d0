"""Checking the attributes that every ``Instance`` has, and bringing them into one form.

Each function changes the instance in place, while it is being made.
"""

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cvrp.errors import (
    DemandError,
    InputError,
    require_flag,
    require_not_negative,
    require_positive,
    require_whole,
)
from cvrp.memory import require_memory
from cvrp.model.arrays import LARGEST_NUMBER, as_floats, check_numbers, frozen, plain
from cvrp.model.closed_roads import replace_infinities
from cvrp.model.details import Details
from cvrp.model.distances import rounding_rule
from cvrp.model.durations import as_minutes
from cvrp.model.servable import too_much
from cvrp.model.shift import ALLOW, ShiftLength, require_one_service, require_travel_times


def accept_loads(instance: Any) -> None:
    demands = as_floats("demands", instance.demands)
    if demands.ndim == 2 and demands.shape[1] == 1:
        demands = demands[:, 0].copy()
    if demands.ndim not in (1, 2) or not demands.size:
        raise InputError("demands must be a list of numbers, with the depot's 0 first")
    if instance.names is not None:
        vars(instance)["names"] = tuple(map(str, instance.names))
        if len(instance.names) != len(demands):
            raise InputError(f"there are {len(instance.names)} names for {len(demands)} nodes")
    least = demands.reshape(len(demands), -1).min(axis=1)
    if least[lightest := int(least.argmin())] < 0:
        fault = "which is negative; pickups are given apart from demands"
        raise _demand_error(instance, lightest, least, fault)
    check_numbers("demands", demands, demands.shape, least=0)
    if demands[0].any():
        raise DemandError(
            f"the depot's demand must be 0, not {plain(demands[0].max())}; "
            "is another node the depot?"
        )
    if np.array_equal(demands, np.rint(demands)):
        demands = frozen(demands.astype(np.int64))
    vars(instance)["demands"] = demands


def require_room(instance: Any) -> None:
    """Refuse a demand above the capacity, and a fleet that cannot carry all demands."""
    heaviest = int(instance.demands.argmax())
    if instance._loads.demands[heaviest] > instance._loads.capacity:
        fault = (
            f"above the capacity {instance.capacity}, so it is {too_much(instance, 0)} for any "
            f"vehicle; split that demand or raise the capacity. {ALLOW}"
        )
        raise _demand_error(instance, heaviest, instance.demands, fault)
    if instance.max_vehicles is not None and instance.max_vehicles < instance.min_vehicles:
        raise InputError(
            f"the demand needs at least {instance.min_vehicles} vehicles, but the limit is "
            f"{instance.max_vehicles}; raise it, or lift it with max_vehicles=free. {ALLOW}"
        )


def _demand_error(instance: Any, node: int, demands: np.ndarray, fault: str) -> DemandError:
    return DemandError(f"{instance._called(node)} has demand {plain(demands[node])}, {fault}", node)


def accept_distances(instance: Any) -> None:
    nodes = len(instance.demands) + len(instance.depots or [0]) - 1
    rounding_rule(instance.metric, instance.rounding)
    if (is_open := instance.all_roads_open) is not None:
        vars(instance)["all_roads_open"] = require_flag("all_roads_open", is_open) or None
    if (instance.matrix is not None) != (instance.metric == "EXPLICIT"):
        raise InputError("a distance matrix and the metric EXPLICIT go together")
    given: Any = instance.coordinates if instance.matrix is None else instance.matrix
    if nodes > len(instance.demands) and np.shape(given)[:1] != (nodes,):
        raise InputError(
            f"the coordinates or distances need {nodes} rows: the first depot, the customers, "
            "and then the other depots"
        )
    matrices = sum(own is not None for own in (instance.matrix, instance.durations))
    require_memory(8 * matrices * nodes**2, "copying the matrices needs", "use fewer places")
    for name, what in (("matrix", "distances"), ("durations", "durations")):
        if getattr(instance, name) is not None:
            matrix = as_floats(what, getattr(instance, name))
            if matrix.shape == (nodes, nodes):
                np.fill_diagonal(matrix, 0.0)
                if not instance.all_roads_open:
                    replace_infinities(matrix)
            vars(instance)[name] = check_numbers(what, matrix, (nodes, nodes), least=0)
    if instance.coordinates is not None:
        points = as_floats("coordinates", instance.coordinates)
        check_numbers("coordinates", points, (nodes, 2), least=-LARGEST_NUMBER)
        vars(instance)["coordinates"] = points
    elif instance.matrix is None:
        raise InputError("an instance needs coordinates or a distance matrix")


def accept_day(instance: Any) -> None:
    state = vars(instance)
    if was_shift := isinstance(instance.max_length, ShiftLength):
        state["max_length"] = None
    require_travel_times(instance.shift, instance._in_minutes)
    state["open_routes"] = require_flag("open_routes", instance.open_routes)
    require_not_negative("vehicle_cost", instance.vehicle_cost)
    if instance.speed is not None:
        require_positive("speed", instance.speed)
    if instance.service is not None:
        is_one = np.isscalar(instance.service) or hasattr(instance.service, "total_seconds")
        minutes = as_minutes("service", instance.service) if is_one else instance.service
        state["service"] = _per_node(instance, "service", minutes)
        if not was_shift:
            require_one_service(
                state["service"], _per_node(instance, "service times", instance.service_times)
            )
        state["service_times"] = 0.0
    if instance.shift is not None:
        state["shift"] = as_minutes("shift", instance.shift)
        require_positive("shift", instance.shift)
    if instance.shift is not None and instance.speed is not None:
        state["max_length"] = ShiftLength(instance.shift * instance.speed / 60)
        if instance.service is not None:
            state["service_times"] = instance.service * instance.speed / 60
    if instance.details is not None:  # They are dropped if the number of nodes has changed.
        details = Details(*instance.details)
        nodes = len(instance.demands)
        fits = details.fits(nodes, nodes + len(instance.depots or [0]) - 1)
        state["details"] = details if fits else None


def _per_node(instance: Any, what: str, given: ArrayLike) -> np.ndarray:
    times = as_floats(what, given)
    if times.ndim == 0:
        times = np.full(len(instance.demands), times)
    times[:1] = 0.0
    return check_numbers(what, times, instance.demands.shape[:1], 0)


def accept_limits(instance: Any) -> None:
    vars(instance)["service_times"] = _per_node(instance, "service times", instance.service_times)
    if (
        instance.metric == "GREAT_CIRCLE"
        and instance.speed is None
        and instance.service_times.any()
    ):
        warnings.warn(
            "service_times and max_length are in kilometres here; for minutes, give "
            "service=, shift= and speed= instead",
            stacklevel=4,
        )
    if instance.max_length is not None:
        require_positive("max_length", instance.max_length)
    if instance.max_vehicles is not None:
        require_whole("max_vehicles", instance.max_vehicles, least=1)
    has_clock = instance.windows is not None or instance.durations is not None or instance.depots
    if (
        has_clock
        and instance.shift is None
        and instance.max_length
        and instance.service_times.any()
    ):
        raise InputError(
            "max_length counts service_times but no waiting; with windows, durations or "
            "depots, give service= for the stops, and max_length for the distance alone"
        )
