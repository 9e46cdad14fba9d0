"""Checking the attributes of a richer ``Instance``, and bringing them into one form.

Each function takes the instance's attributes as a dict, and changes it in place.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from cvrp.errors import DemandError, InputError, require_flag, require_positive, suggestion
from cvrp.model.arrays import LARGEST_NUMBER, as_floats, check_numbers, frozen
from cvrp.model.clock import working_hours
from cvrp.model.fleet import Depot, VehicleType, as_capacity, as_hours, as_skills
from cvrp.model.shift import ShiftLength

State = dict[str, Any]
Namer = Callable[[int], str]


def accept_fleet(state: State) -> None:
    """Check ``depots``, ``fleet`` and ``capacity``, and replace names of depots by indices."""
    state["depots"] = depots = _objects("depots", state["depots"], Depot)
    names = [depot.name for depot in depots or [Depot()]]
    if repeated := [name for name in names if name and names.count(name) > 1]:
        raise InputError(f"two depots are called '{repeated[0]}'")
    if fleet := _objects("fleet", state["fleet"], VehicleType):
        fleet = tuple(
            replace(
                own,
                depot=_depot_index(own.depot, names),
                end=None if own.end is None else _depot_index(own.end, names),
            )
            for own in fleet
        )
    state["fleet"] = fleet
    if state["capacity"] is None:
        if not fleet or any(own.capacity is None for own in fleet):
            raise InputError("give a capacity, for the instance or for each of its vehicle types")
        sizes = as_floats("the capacities", [own.capacity for own in fleet])
        state["capacity"] = sizes.max(axis=0).tolist()
    state["capacity"] = as_capacity("capacity", state["capacity"])


def _objects(what: str, given: Any, kind: type) -> tuple[Any, ...] | None:
    """A tuple of ``kind``. A stored instance has mappings in their place."""
    if given is None:
        return None
    listed = list(given) if isinstance(given, Iterable) else [given]
    if not listed or not all(isinstance(own, kind | Mapping) for own in listed):
        raise InputError(f"{what} must be a list of one or more cvrp.{kind.__name__}")
    try:
        return tuple(kind(**own) if isinstance(own, Mapping) else own for own in listed)
    except TypeError as error:
        raise InputError(f"{what}: {error}") from None


def _depot_index(depot: object, names: list[str]) -> int:
    if isinstance(depot, str) and depot in names:
        return names.index(depot)
    if isinstance(depot, int | np.integer) and 0 <= depot < len(names):
        return int(depot)
    hint = suggestion(str(depot), names) if any(names) else f"They are 0 to {len(names) - 1}."
    raise InputError(f"a vehicle type names the depot {depot!r}, which does not exist. {hint}")


def accept_customers(state: State, called: Namer) -> None:
    """Check ``pickups``, ``windows``, ``needs`` and ``prizes``, with an entry for each node."""
    demands = state["demands"]
    for capacity in (state["capacity"], *(own.capacity for own in state["fleet"] or ())):
        if capacity is not None and np.size(capacity) != demands[0].size:
            raise InputError(
                f"the demands have {demands[0].size} kinds of load, but a capacity has "
                f"{np.size(capacity)}; give one capacity for each column of the demands"
            )
    _accept_pickups(state, called)
    if state["windows"] is not None:
        rows = _per_node("windows", state["windows"], len(demands))
        hours = [as_hours(called(node), row) or (0, np.inf) for node, row in enumerate(rows)]
        state["windows"] = frozen(np.array(hours, np.float64))
    if state["needs"] is not None:
        needs = _per_node("needs", state["needs"], len(demands))
        state["needs"] = ((), *map(as_skills, needs[1:]))
    if state["prizes"] is not None:
        prizes = as_floats("prizes", _per_node("prizes", state["prizes"], len(demands)))
        prizes[np.isnan(prizes)] = prizes[0] = np.inf
        if (
            prizes.ndim != 1
            or not ((prizes >= 0) & ((prizes < LARGEST_NUMBER) | np.isinf(prizes))).all()
        ):
            raise InputError("a prize must be a number from 0 to 9e15, or None if there is none")
        state["prizes"] = frozen(prizes)


def _per_node(what: str, given: Any, nodes: int) -> list[Any]:
    given = given.to_numpy() if hasattr(given, "to_numpy") else given
    rows: Any = given.tolist() if isinstance(given, np.ndarray) else given
    if isinstance(rows, str) or not isinstance(rows, Iterable) or len(rows := list(rows)) != nodes:
        raise InputError(f"{what} needs an entry for each of the {nodes} nodes, the depot first")
    return list(rows)


def _accept_pickups(state: State, called: Namer) -> None:
    demands = state["demands"]
    if state["backhauls"] is not None:
        state["backhauls"] = require_flag("backhauls", state["backhauls"]) or None
    if state["pickups"] is None:
        return
    pickups = as_floats("pickups", state["pickups"])
    if demands.ndim == 1 and pickups.shape == (len(demands), 1):
        pickups = pickups[:, 0]
    state["pickups"] = check_numbers("pickups", pickups, demands.shape, least=0)
    if pickups[0].any():
        raise DemandError("the depot's pickup must be 0")
    takes, gives = (loads.reshape(len(demands), -1).any(axis=1) for loads in (demands, pickups))
    if state["backhauls"] and len(both := np.flatnonzero(takes & gives)):
        raise DemandError(
            f"{called(both[0])} has a delivery and a pickup, but with backhauls all pickups "
            "follow all deliveries",
            both[0],
        )


def accept_shift(state: State) -> None:
    """Turn working hours into hours and a duration, and a limit on distance beside a shift into one
    of the vehicles.
    """
    fleet, depots = state["fleet"], state["depots"] or ()
    if hours := working_hours(state["shift"]):
        if hours[1] <= hours[0]:
            raise InputError(f"shift={state['shift']} ends before it begins")
        state["shift"] = None if fleet else hours[1] - hours[0]
        if fleet:
            fleet = tuple(replace(own, hours=own.hours or hours) for own in fleet)
        elif len(depots) > 1:
            state["depots"] = tuple(replace(own, hours=_within(own.hours, hours)) for own in depots)
        else:
            always = np.tile([0, np.inf], (len(state["demands"]), 1))
            windows = always if state["windows"] is None else state["windows"].copy()
            windows[0] = _within(tuple(windows[0]), hours)
            state["windows"] = frozen(windows)
    limit = state["max_length"]
    is_distance = state["service"] is not None or not np.any(state["service_times"])
    if state["shift"] is not None and limit is not None and not isinstance(limit, ShiftLength):
        if not is_distance:
            raise InputError("beside shift=, give the stops' times as service=, not service_times=")
        require_positive("max_length", limit)
        fleet = fleet or [VehicleType(depot=depot) for depot in range(len(depots) or 1)]
        fleet = tuple(replace(own, max_distance=own.max_distance or limit) for own in fleet)
        state["max_length"] = None
    state["fleet"] = fleet


def _within(own: tuple[float, float] | None, hours: tuple[float, float]) -> tuple[float, float]:
    """The part of a depot's hours that lies in the working hours."""
    opens, closes = max((own or hours)[0], hours[0]), min((own or hours)[1], hours[1])
    if closes < opens:
        raise InputError("the hours of shift= and those of the depot do not overlap")
    return opens, closes


def fold_single_type(state: State) -> None:
    """Replace a fleet of one kind of vehicle by the plain attributes, if they can state all of it.

    Then every plugin can solve the instance.
    """
    fleet = state["fleet"]
    if not fleet or len({replace(own, name="", count=None) for own in fleet}) > 1:
        return
    own, needs = fleet[0], {need for needs in state["needs"] or () for need in needs}
    if (
        (own.distance_cost, own.hourly_cost, own.hours) != (1, 0, None)
        or len(state["depots"] or ()) > 1
        or not needs <= set(own.skills)
        or (limits := _plain_limits(state, own)) is None
    ):
        return
    state.update(limits, fleet=None, needs=None, capacity=own.capacity or state["capacity"])
    if own.fixed_cost is not None:
        state["vehicle_cost"] = own.fixed_cost
    if all(counts := [own.count for own in fleet]):
        state["max_vehicles"] = min(sum(counts), state["max_vehicles"] or sum(counts))


def _plain_limits(state: State, own: VehicleType) -> State | None:
    """The attributes that state a vehicle type's shift or longest distance; None if none can."""
    if own.shift is None and own.max_distance is None:
        return {}
    limits = (own.shift, own.max_distance, state["shift"], state["max_length"])
    if sum(limit is not None for limit in limits) > 1:
        return None
    if own.max_distance is not None:
        return None if np.any(state["service_times"]) else {"max_length": own.max_distance}
    if state["speed"] is not None or state["durations"] is not None:
        return {"shift": own.shift}
    if state["windows"] is not None or state["depots"] is not None:
        return None
    service = state["service_times"] if state["service"] is None else state["service"]
    return {"max_length": own.shift, "service_times": service, "service": None}
