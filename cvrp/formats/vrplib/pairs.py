"""The columns of Li and Lim, which ``PICKUP_AND_DELIVERY_SECTION`` also has.

They are a node's load, its window, its service time, its pickup and its delivery. A pickup has a
positive load and names its delivery. That has the negative load, and names the pickup.
"""

from collections.abc import Callable, Container
from typing import Any

import numpy as np

from cvrp.errors import InputError
from cvrp.notation.numbers import plain

COLUMNS = 6


def read_pairs(
    table: np.ndarray, ids: np.ndarray, depots: Container[int], line_of: Callable[[int], int]
) -> dict[str, Any]:
    """The arguments of ``Instance``. ``ids`` has the file's number of each row of ``table``."""
    rows, pairs = table.tolist(), []
    nodes = {number: node for node, number in enumerate(ids.tolist()) if node not in depots}
    for number, node in nodes.items():
        load, *_, pickup, delivery = rows[node]
        other = nodes.get(pickup or delivery)
        if bool(pickup) == bool(delivery):
            fault = "must name either its pickup or its delivery, and have 0 for the other"
        elif other is None or rows[other][-1 if pickup else -2] != number:
            role = "pickup" if pickup else "delivery"
            fault = f"names {plain(pickup or delivery)} as its {role}, which does not name it back"
        elif delivery and not 0 <= load == -rows[other][0]:
            fault = f"picks up {plain(load)}, but its delivery has the load {plain(rows[other][0])}"
            fault += "; they must be a load and its negative"
        else:
            pairs += [(node, other)] if delivery else []
            continue
        raise InputError(f"line {line_of(node)}: node {plain(number)} {fault}")
    demands = np.where(table[:, -1] > 0, 0, abs(table[:, 0]))
    return {"demands": demands, "windows": table[:, 1:3], "service": table[:, 3], "pairs": pairs}
