"""A value for each node, from a rule's field or from a column of the instance's table."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from cvrp import InputError, Instance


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
