"""``Stated``, the common result of all readers of instances."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple


class Stated(NamedTuple):
    """The arguments of ``Instance``, and the line of a text file that holds a node's demand.

    ``summary`` has a few lines on how the file was understood. Each of the ``doubts`` is a guess
    or an oddity that the user should check.
    """

    fields: dict[str, Any]
    line_of: Callable[[int], int] | None
    summary: Sequence[str] = ()
    doubts: Sequence[str] = ()
