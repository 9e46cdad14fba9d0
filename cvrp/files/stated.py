"""What a reader found in a file."""

from collections.abc import Callable
from typing import Any, NamedTuple


class Stated(NamedTuple):
    """The arguments of ``Instance``, and the line of the file that holds a node's demand."""

    fields: dict[str, Any]
    line_of: Callable[[int], int]
