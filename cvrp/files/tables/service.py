"""A table's column of service times. Its header gives the unit."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from cvrp.errors import InputError
from cvrp.files.tables import notation
from cvrp.files.tables.header import Header
from cvrp.files.tables.sheets import Row
from cvrp.files.tables.spellings import all_words
from cvrp.model.durations import UNITS, as_minutes

_SERVICE = (
    r"service|svc|servicetime|servicezeit|unload\w*|dwell|handling|stop|visit|stay|on ?site"
    r"|standzeit|entladezeit|\w*dauer|sosta|scarico|servizio|servicio|duree|duration"
)
_TIME = r"time|times|duration|tempo|temps|tiempo|zeit"
_FILLER = r"in|at|per|of|di|de|est|estimated|avg|expected|planned|customer|delivery"
_HEADER = re.compile(rf"(({_SERVICE}|{_TIME}|{_FILLER})( |$))*")
# Alone, such a word is more often about something else than a time.
_VAGUE = {"stop", "visit", "stay", "handling"}
# A cell with a unit of its own, or a time as a workbook stores it.
_OWN_UNIT = re.compile(r"\d.*[a-z]\s*\d*|\d+:\d\d:\d\d", re.IGNORECASE)


class Day(NamedTuple):
    """Which keys of a delivery day are given. ``service`` fills empty cells."""

    has_speed: bool = False
    has_shift: bool = False
    service: float | None = None
    open_routes: bool = False


def find_service(header: Header, rows: Sequence[Row], used: Collection[int]) -> list[int]:
    """The columns that may hold service times: the chosen one, or those headed so."""
    if chosen := header.every("service"):
        return chosen
    return [
        column
        for column in range(header.row.width)
        if column not in used
        and _names_service(all_words(header.title(column)))
        and any(re.match(r"\d", notation.joined([row.cell(column)])) for row in rows[:100])
    ]


def _names_service(words: list[str]) -> bool:
    text, has_unit = (
        " ".join(w for w in words if w not in UNITS),
        not UNITS.keys().isdisjoint(words),
    )
    if not _HEADER.fullmatch(text):
        return False
    if re.search(rf"\b({_SERVICE})\b", text):
        return has_unit or text not in _VAGUE
    return any(len(word) > 2 and word in UNITS and word != "std" for word in words) and words != [
        "min"
    ]


def read_service(
    header: Header,
    rows: list[Row],
    columns: list[int],
    decimal: str | None,
    day: Day,
    doubts: list[str],
) -> np.ndarray:
    """The minutes at each node, the depot first. This adds to ``doubts``."""
    title, *rivals = map(header.title, columns)
    if rivals:
        raise header.row.error(
            f"both '{title}' and '{rivals[0]}' could be the service time; "
            f"choose with 'columns=service:{title}'"
        )
    minutes = _minutes(header, rows, columns[0], decimal)
    if minutes[0] > 0:
        doubts.append(f"the depot's '{title}' is ignored; take any loading time off the shift")
    minutes[0] = 0.0
    if len(empty := np.flatnonzero(np.isnan(minutes))) and day.service is None:
        raise rows[empty[0]].error(
            f"'{title}' is empty; fill it in, or give service= for such stops"
        )
    if day.service is not None and not len(empty):
        doubts.append(f"service= is unused, as '{title}' gives a time for every stop")
    return np.nan_to_num(minutes, nan=day.service or 0.0)


def _minutes(header: Header, rows: Sequence[Row], column: int, decimal: str | None) -> np.ndarray:
    """With NaN for an empty cell."""
    title, cells = header.title(column), [row.cell(column) for row in rows]
    spelled = {k: c for k, c in enumerate(cells) if isinstance(c, str) and _OWN_UNIT.fullmatch(c)}
    text = notation.joined(["" if k in spelled else cell for k, cell in enumerate(cells)])
    mark = notation.MARKS[decimal] if decimal else notation.decimal_mark([text])
    mark = mark or notation.evident_mark(header.sheet.separator, [text])
    minutes = notation.column_numbers(rows, title, text, mark)
    units = {UNITS[word] for word in all_words(title) if word in UNITS}
    if not units and (column in header.every("service") or not np.nansum(minutes)):
        units = {1.0}
    if len(units) != 1:
        raise header.row.error(
            f"the column '{title}' does not state its unit; head it '{title} (min)', (s) or (h), "
            f"or say that it holds minutes with 'columns=service:{title}'"
        )
    minutes *= units.pop()
    for k, cell in spelled.items():
        try:
            minutes[k] = as_minutes(f"'{title}'", cell)
        except InputError as error:
            raise rows[k].error(str(error)) from None
    if len(negative := np.flatnonzero(minutes < 0)):
        raise rows[negative[0]].error(f"'{title}' cannot be negative")
    return minutes


def unused_doubts(titles: Sequence[str], day: Day) -> list[str]:
    if day.has_shift:
        return []
    effect = "for the limits, and only count in the plan's times" if day.has_speed else "here"
    remedy = "shift=8h" if day.has_speed else "shift=8h speed=25"
    return [
        f"the service times in '{title}' are unused {effect}; "
        f"to limit a route's duration, add keys such as {remedy}"
        for title in titles
    ]
