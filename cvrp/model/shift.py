"""A working day, as the limit on length and the service times that the model has."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from cvrp.errors import InputError
from cvrp.model.arrays import plain

if TYPE_CHECKING:
    from cvrp.model.instance import Instance

_MOST_NAMED = 3
_NOISE = 1 + 1e-9


class ShiftLength(float):
    """A ``max_length`` that follows from a shift. A copy of the instance derives it anew."""


def require_shift_keys(shift: object, speed: object, max_length: object) -> None:
    if shift is None:
        return
    if speed is None:
        raise InputError(
            "shift= needs speed=, in distance units an hour: shift=8h speed=25 for 25 km/h, "
            "or speed=60 for a matrix of minutes"
        )
    if max_length is not None:
        raise InputError("shift= and max_length= both limit a route; give only one of them")


def require_one_service(minutes: np.ndarray, lengths: np.ndarray) -> None:
    """A copy of an instance brings both along, and the lengths then follow from the minutes."""
    if lengths.any() and not (
        minutes.any() and np.allclose(lengths * minutes.max(), minutes * lengths.max())
    ):
        raise InputError("service= and service_times= both time the stops; give only one of them")


def require_servable(instance: "Instance") -> None:
    """Refuse a limit that surely no route to some customer keeps, or no fleet of this size."""
    assert instance.max_length is not None
    least = _least_lengths(instance)
    beyond = np.flatnonzero(least > instance.max_length * _NOISE)
    if len(beyond):
        worst = beyond[np.argsort(-least[beyond], kind="stable")][:_MOST_NAMED].tolist()
        needs = [f"{instance._called(c)} needs {amount(instance, least[c])}" for c in worst]
        needs += [f"and {len(beyond) - len(worst)} more"] * (len(beyond) > len(worst))
        hours = f"; for hours, write shift={instance.shift}h" * (0 < (instance.shift or 0) <= 24)
        raise InputError(
            f"no vehicle can serve every stop within {limit_name(instance)}: "
            f"{', '.join(needs)}, on a route of its own{hours}"
        )
    if instance.max_vehicles is not None:
        total = instance.service_times.sum() + _least_approaches(instance).sum()
        if (fleet := math.ceil(total / instance.max_length / _NOISE)) > instance.max_vehicles:
            raise InputError(
                f"the fleet is too small for {limit_name(instance)}: all stops need at least "
                f"{amount(instance, total)}, so {fleet} vehicles or more, but the limit is "
                f"{instance.max_vehicles}; raise max_vehicles=, or lift it with max_vehicles=free"
            )


def amount(instance: "Instance", length: float) -> str:
    """A length in the unit in which the user stated the limit."""
    if instance.shift is None:
        return f"a length of {length:.6g}"
    assert instance.speed is not None
    return f"{plain(math.ceil(600 * length / instance.speed / _NOISE) / 10)} minutes"


def limit_name(instance: "Instance") -> str:
    if instance.shift is None:
        return f"max_length={plain(instance.max_length or 0)}"
    return f"the shift of {instance.shift:g} minutes"


def _least_lengths(instance: "Instance") -> np.ndarray:
    """For each node, the shortest route that serves it."""
    nodes = np.arange(len(instance.demands))
    measure, depot = instance._distances.many, np.zeros_like(nodes)
    out, back = measure(depot, nodes), measure(nodes, depot)
    alone = out + back + instance.service_times
    if instance.matrix is None or (alone <= (instance.max_length or 0)).all():
        return alone
    # Where the direct road is closed, the way may lead through other customers.
    out = _shortest(out, lambda node: measure(depot + node, nodes), instance.service_times)
    back = _shortest(back, lambda node: measure(nodes, depot + node), instance.service_times)
    return out + back + instance.service_times


def _shortest(
    direct: np.ndarray, arcs: Callable[[int], np.ndarray], service: np.ndarray
) -> np.ndarray:
    """Dijkstra's method from the depot, with the service of each customer on the way."""
    lengths, settled = direct.copy(), np.arange(len(direct)) == 0
    while not settled.all():
        settled[node := int(np.where(settled, np.inf, lengths).argmin())] = True
        lengths = np.minimum(lengths, lengths[node] + service[node] + arcs(node))
    return lengths


def _least_approaches(instance: "Instance") -> np.ndarray:
    """For each customer, a bound on the arc by which it is reached."""
    customers, measure = np.arange(1, len(instance.demands)), instance._distances.many
    least = measure(np.zeros_like(customers), customers)
    if len(customers) > 1:
        nearest = instance.neighbours(1)[1:, 0].astype(np.int64)
        least = np.min([least, measure(nearest, customers), measure(customers, nearest)], axis=0)
    return least
