"""The working days that are planned, and the orders and shifts that belong to them."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate

from cvrp.errors import InputError
from cvrp.formats.tables.day.calendar import Span, day_name
from cvrp.formats.tables.words import listed
from cvrp.model.hours import Hours
from cvrp.notation.clock import DAY

# Without hours, windows of two dates are one night if all open within the first of these times,
# and no gap between them is as long as the second.
_LONGEST_NIGHT, _LONGEST_GAP = 14 * 60, 6 * 60
# A shift without an end meets the windows up to midnight, or for this long if that is later.
_USUAL_SHIFT = 8 * 60


class Days:
    """``shifts`` are the hours of the vehicles, and ``wanted`` is the day of ``date=``, or 0.

    Where work passes midnight, the hours after it belong to the working day before.

    Attributes
    ----------
    planned
        The days on which orders begin; without dated orders, those on which shifts begin.
    first, last
        The first of those, whose midnight starts the plan's clock, and the last day of any order.
    begin, morning
        Where work passes midnight: when it begins, and when it ends on the next day. Otherwise 0.
    """

    def __init__(self, orders: Sequence[Span], shifts: Sequence[Span], wanted: int) -> None:
        dated = Counter(own for own in orders if own.day)
        hours = [one_shift(own.on(own.day)) for own in shifts if own.has_times]
        hours = hours or _as_one_night([own for own in dated if own.has_times])
        self.morning = max(
            (end - DAY for start, end in hours if DAY < end < start + DAY), default=0
        )
        self.begin = min(start for start, _ in hours) if self.morning else 0
        counts = Counter[range]()
        for own, count in dated.items():
            counts[self.of_order(own)] += count
        self._counts = counts or Counter(self.of_shift(own) for own in shifts if own.day)
        if wanted and not any(wanted in own for own in self._counts):
            raise InputError(f"no order has date={day_name(wanted)}; the dates are: {self}")
        self.planned = [wanted] if wanted else sorted({own[0] for own in self._counts}) or [0]
        self.first, self.last = self.planned[0], wanted or max([0, *map(max, self._counts)])

    def __str__(self) -> str:
        """Each day with its number of orders."""
        counts = Counter(own[0] for own in self._counts.elements())
        return listed([f"{day_name(day)} ({counts[day]})" for day in sorted(counts)]) or "none"

    def of_order(self, order: Span) -> range:
        """The working days on which an order with a date may be served."""
        opens, closes = order.on(order.day)
        first = order.day - (opens < self.morning and closes <= self.begin)
        last = order.day + int((closes - self.begin - 1) // DAY) if closes < math.inf else first
        return range(first, max(first, last) + 1)

    def of_shift(self, shift: Span) -> range:
        later = int(((shift.closes or 0) - self.morning - 1) // DAY)
        return range(shift.day, shift.day + max(0, later) + 1)

    def among(self, days: range) -> range:
        """Those of some days that are planned."""
        return range(max(days.start, self.first), min(days.stop, self.last + 1))


def one_shift(hours: Hours) -> Hours:
    """Hours that last no longer than a day, so that nobody waits for tomorrow's window."""
    start, end = hours
    midnight = DAY * (start // DAY + 1)
    return hours if end - start <= DAY else (start, max(midnight, start + _USUAL_SHIFT))


def _as_one_night(orders: Sequence[Span]) -> list[Hours]:
    """The hours that all windows cover, if they are of two dates and follow each other closely."""
    days = {own.day for own in orders}
    windows = sorted(own.on(min(days)) for own in orders) if len(days) == 2 else []
    reached = [*accumulate((closes for _, closes in windows), max)]
    gaps = [opens - end for (opens, _), end in zip(windows[1:], reached, strict=False)]
    if not windows or windows[-1][0] - windows[0][0] > _LONGEST_NIGHT or max(gaps) >= _LONGEST_GAP:
        return []
    return [(windows[0][0], windows[-1][0] + 1)]
