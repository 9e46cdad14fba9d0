"""What several rules read: fields, a table's columns, windows, and the trips of a route."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from cvrp import Depot, InputError, Instance, RouteView


def per_node(
    instance: Instance, field: str, given: Any, column: str, convert: Callable[[str], float]
) -> np.ndarray:
    """The ``given`` values of a field, or else the cells of ``column``, converted as text."""
    if given is None:
        try:
            given = instance.column(column)
        except InputError as error:
            raise InputError(f"{error} Name a column with column=, or give {field}=.") from None
    nodes = instance.num_customers + 1
    if (
        isinstance(given, str)
        or not isinstance(given, Sequence | np.ndarray)
        or len(given) != nodes
    ):
        raise InputError(f"{field} needs an entry for each of the {nodes} nodes, the depot first")
    values = []
    for node, cell in enumerate(given):
        text = "" if cell is None or cell != cell or node == 0 else str(cell).strip()
        try:
            values.append(convert(text))
        except ValueError:
            name = f" ({instance.names[node]})" if instance.names else ""
            raise InputError(f"'{text}' of customer {node}{name} does not fit {field}") from None
    return np.array(values)


def minutes(field: str, given: Any) -> float:
    """A length of time in any form that cvrp takes, such as ``450`` or ``"7h30"``; or infinity."""
    try:
        return math.inf if given == math.inf else float(Depot(loading=given).loading)
    except InputError:
        raise InputError(f"{field} must be a time, such as 450 or 7h30, not {given!r}") from None


def gaps_between_windows(instance: Instance) -> np.ndarray:
    """For each node, when each window but the last closes and when the next opens.

    A node with fewer windows than others has gaps that end before they begin.
    """
    windows = instance.general.all_windows
    return np.stack([windows[:, :-1, 1], windows[:, 1:, 0]], axis=-1)


def trip_stop(route: RouteView, first: int) -> int:
    """The position after the last customer of the trip that serves the position ``first``."""
    trip, stop = route.trip(first), first + 1
    if trip == route.trip(len(route) - 1):
        return len(route)
    while route.trip(stop) == trip:
        stop += 1
    return stop
