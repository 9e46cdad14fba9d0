"""The parts of a chart, independent of the library that draws it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

# The margin at each end of a logarithmic axis, as a share of its length.
_LOG_MARGIN = 0.04


@dataclass(frozen=True)
class Axis:
    """An axis. Without ``limits`` or ``ticks``, the drawing library chooses them.

    ``ticks`` maps positions to labels. ``rows`` makes it an axis of names, the first on top.
    """

    title: str = ""
    limits: tuple[float, float] | None = None
    ticks: dict[float, str] = field(default_factory=dict)
    is_log: bool = False
    rows: Sequence[str] = ()


def log_axis(title: str, low: float, high: float) -> Axis:
    """A logarithmic axis over whole powers of ten that covers ``low`` to ``high``.

    It spans at least a factor of 10, so that it has ticks and close values are drawn close.
    """
    first = math.floor(math.log10(low))
    last = max(first + 1, math.ceil(math.log10(high)))
    steps = (1, 2, 5) if last - first <= 2 else (1,)
    values = [step * 10.0**power for power in range(first, last) for step in steps] + [10.0**last]
    margin = _LOG_MARGIN * (last - first)
    limits = (10 ** (first - margin), 10 ** (last + margin))
    return Axis(title, limits, {value: f"{value:g}" for value in values}, is_log=True)


@dataclass(frozen=True)
class Series:
    """Points in the plane, drawn as markers, as a line, or as a line of steps.

    ``hover`` is shown in place of the coordinates when the pointer is on a point.
    """

    name: str
    colour: str
    x: Sequence[float]
    y: Sequence[float]
    style: Literal["markers", "line", "steps"]
    is_dotted: bool = False
    hover: str = ""


@dataclass(frozen=True)
class Box:
    """A box plot of ``values`` in one row. ``labels`` names each value.

    The values are drawn as dots too: all if ``shows_all``, and otherwise only the outliers.
    """

    row: str
    colour: str
    values: Sequence[float]
    labels: Sequence[str]
    shows_all: bool


@dataclass(frozen=True)
class Bar:
    """One segment of a horizontal bar. Segments with the same name share an entry in the legend."""

    name: str
    colour: str
    row: str
    start: float
    length: float
    label: str = ""


@dataclass(frozen=True)
class Chart:
    """Two axes and the marks drawn on them."""

    x: Axis
    y: Axis
    marks: Sequence[Series | Box | Bar]

    @property
    def height(self) -> int:
        """The height in pixels."""
        return 110 + 38 * len(self.y.rows) if self.y.rows else 380

    @property
    def legend(self) -> list[int]:
        """The positions in ``marks`` of the first series or bar of each name."""
        first: dict[str, int] = {}
        for position, mark in enumerate(self.marks):
            if not isinstance(mark, Box):
                first.setdefault(mark.name, position)
        return list(first.values())
