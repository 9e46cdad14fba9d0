"""Reading a column as numbers, as minutes or as places."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from cvrp.formats.tables import cells, notation
from cvrp.formats.tables.roles import AXES, PICKUP, WINDOW_ROLES
from cvrp.formats.tables.sheets import Cell
from cvrp.formats.tables.table import Column, Table
from cvrp.formats.tables.units import LENGTHS, LOAD_UNITS, split_unit
from cvrp.formats.tables.words import all_words
from cvrp.notation.clock import parse_moment
from cvrp.notation.durations import UNITS, as_minutes
from cvrp.notation.numbers import plain

Point = tuple[float, ...]

_DEGREES = {"lat": 90, "lon": 360}
_MEASURED = LOAD_UNITS | {word: ("length", size) for word, (_, size) in LENGTHS.items()}
# The roles whose cells may show the decimal mark of a table.
_MARKED = ("demand", "capacity", "fixed_cost", "distance_cost", "hourly_cost", "max_length", *AXES)
# A time as a workbook stores it. Without seconds, 0:30 could also be half a minute.
_STORED_TIME = r"(\d+ days?,? |1900-01-\d\d )?\d+:\d\d:\d\d"
# The roles that are durations: those of minutes, and those of hours.
SHORT_TIMES = ("service", "setup", "service_by_type", "setup_by_type", "loading", "break_time")
LONG_TIMES = ("shift", "max_driving")


def with_unit(column: Column) -> str:
    """A column's title with its unit, which may stand in its cells."""
    own = next(filter(None, (split_unit(text)[1] for text in column.entries)), "")
    has_one = not own or {own, *_MEASURED} & {*all_words(column.stated)}
    return column.stated if has_one else f"{column.stated} ({own})"


def numbers(table: Table, column: Column, own: Sequence[Cell] | None = None) -> np.ndarray:
    """A column's numbers in the unit of ``with_unit``, with NaN for an empty cell.

    ``own`` replaces its cells.
    """
    text, sizes = notation.joined(own or column.cells), np.ones(len(table.rows))
    if not notation.is_plain(text, b"-+,eE"):
        texts, units = zip(*map(split_unit, text.split("\n")), strict=True)
        text, sizes = "\n".join(texts), _sizes(table, column, units)
    mark = notation.MARKS.get(table.decimal or "") or notation.decimal_mark([text])
    if _holds_degrees(table, column):
        mark = _any_mark(text)
    elif mark is None and re.search("[.,]", text):
        mark = _usual_mark(table) or notation.evident_mark(table.header.sheet.separator, [text])
    values = notation.column_numbers(table.rows, column.title, text, mark)
    return values if (sizes == 1).all() else np.round(values * sizes, 9)


def _sizes(table: Table, column: Column, units: Sequence[str]) -> np.ndarray:
    """How many of the column's unit make the unit of each cell."""
    stated = all_words(with_unit(column))
    unit = next((word for word in reversed(stated) if word in _MEASURED), "".join(stated[-1:]))
    kind, size = _MEASURED.get(unit, (unit[:3], 1))
    sizes = {"": 1.0}
    for own in set(units) - {""}:
        own_kind, own_size = _MEASURED.get(own, (own[:3], 1))
        if own_kind != kind and own not in stated and own not in ("kmh", "mph"):
            raise table.rows[units.index(own)].error(f"{column} is in {unit}, but this is in {own}")
        sizes[own] = own_size / size if own_kind == kind else 1.0
    return np.array([sizes[own] for own in units])


def _holds_degrees(table: Table, column: Column) -> bool:
    """Degrees never reach a thousand, so any mark in them is decimal."""
    return any(role[-3:] in _DEGREES and column in own for role, own in table.roles.items())


def _any_mark(text: str) -> str | None:
    return next((mark for mark in ",." if mark in text), None)


def _usual_mark(table: Table) -> str | None:
    marks = {
        _any_mark(text) if role in _DEGREES else notation.decimal_mark([text])
        for role in _MARKED
        for column in table.every(role)
        for text in [notation.joined(column.cells)]
    } - {None}
    return marks.pop() if len(marks) == 1 else None


def amounts(table: Table, column: Column, own: Sequence[Cell] | None = None) -> np.ndarray:
    """Numbers that cannot be negative, with NaN also for a word such as "none"."""
    blank = {text for text in set(column.texts) if cells.NOTHING.fullmatch(text)}
    values = numbers(table, column, ["" if c in blank else c for c in own or column.cells])
    for k in np.flatnonzero(values < 0)[:1]:
        raise table.rows[k].error(f"{column} cannot be negative")
    return values


def minutes(table: Table, role: str, column: Column | None = None) -> np.ndarray:
    """The durations of a role, with NaN for an empty cell. Each cell or the header has a unit.

    ``column`` says which one, where a role has several.
    """
    column = table.one(role) if column is None else column
    form = _STORED_TIME + r"|\d\d?:\d\d" * (role in (*LONG_TIMES, "break_time"))
    spelled = {t for t in set(column.texts) if cells.durations([t]) or re.fullmatch(form, t)}
    values = amounts(table, column, ["" if cell in spelled else cell for cell in column.cells])
    values *= time_unit(table, role, column) if np.nansum(values) else 1
    for k, text in (own for own in enumerate(column.texts) if own[1] in spelled):
        moment = parse_moment(text) if ":" in text else None
        with table.rows[k].blamed():
            values[k] = as_minutes(
                str(column), moment.minutes if moment else text.replace(",", ".")
            )
    return values


def time_unit(table: Table, role: str, column: Column, units: Mapping[str, float] = UNITS) -> float:
    """The minutes in the unit that a header states last. A chosen column has minutes by default."""
    own = all_words(column.stated)
    own = [word for word in own[own[:1] == ["min"] :] if word in units]
    if own or column.is_chosen:
        return units[own[-1]] if own else 1.0
    unit = likeliest_unit(table, role, column)
    raise table.ask(
        f"{column} does not state its unit; head it '{column.title} ({unit})', or with the right "
        "one of min, s and h",
        table.part(role, column, unit),
        table.part("other", column),
    )


def likeliest_unit(table: Table, role: str, column: Column) -> str:
    """The unit in which a column's numbers, and those of a window's other end, would be usual."""
    beside = (column.number or 0) + {"opens": 1, "closes": -1, "finish": -1}.get(role, 0)
    taken = [
        own for name, columns in table.roles.items() if name not in WINDOW_ROLES for own in columns
    ]
    other = [own for own in table.columns if own.number == beside and own not in taken]
    texts = [
        t for own in (column, *other) for t in own.entries if own is column or cells.is_number(t)
    ]
    digits = [own for t in texts for own in re.findall(r"\d+", re.sub(r"[.,]\d\d?\b", "", t))]
    values = [int(own[:12]) for own in digits] or [0]
    if role.removeprefix(PICKUP) in SHORT_TIMES:
        return "min" if max(values) < 180 else "s"
    if role not in LONG_TIMES and any(re.fullmatch(r"\d\d?[.,](15|30|45)", t) for t in texts):
        return "hh.mm"
    is_clock = max(values) > 1440 or any(re.fullmatch(r"0\d{3}", own) for own in digits)
    if role not in LONG_TIMES and is_clock and all(v % 100 < 60 and v <= 2400 for v in values):
        return "hhmm"
    return "h" if max(values) <= 24 else "min" if max(values) <= 2880 else "s"


def axes_of(table: Table, prefix: str = "") -> tuple[str, ...]:
    """``x, y`` or ``lat, lon``, or nothing."""
    pairs = [own for own in (AXES[2:], AXES[:2]) if all(table.one(prefix + axis) for axis in own)]
    chosen = [own for own in pairs if any(table.one(prefix + axis).is_chosen for axis in own)]
    if len(pairs) > 1 and not chosen:
        x, lat = (table.part(prefix + axis, table.one(prefix + axis)) for axis in ("x", "lat"))
        raise table.ask(f"there are both x,y and lat,lon; choose with {lat} or {x}", lat)
    if not pairs and (column := table.one(f"{prefix}position")):
        return AXES[:2] if {"x", "y"} <= {*all_words(column.stated)} else AXES[2:]
    return next(iter(chosen or pairs), ())


def points(table: Table, axes: Sequence[str], prefix: str = "") -> np.ndarray | None:
    """A row of coordinates for each row, from the roles ``prefix + axis`` or from one cell."""
    columns, position = [table.one(prefix + axis) for axis in axes], table.one(f"{prefix}position")
    if axes and all(columns):
        found = np.column_stack([numbers(table, column) for column in columns])
    elif axes and position:
        found, columns = _positions(table, position, "lat" in axes, prefix), [position] * 2
    else:
        return None
    for values, axis, column in zip(found.T, axes, columns, strict=True):
        for k in np.flatnonzero(abs(values) > _DEGREES.get(axis, np.inf))[:1]:
            raise table.rows[k].error(
                f"{column} is {plain(values[k])}, which is no {axis} in degrees; check the "
                "headers, or read the columns as planar with columns=x:HEADER,y:HEADER"
            )
    return found


def _positions(table: Table, column: Column, on_globe: bool, prefix: str) -> np.ndarray:
    """Places that stand in one cell, as ``45.41, 11.88`` or ``POINT (11.88 45.41)``."""
    order = [word[:2] for word in all_words(column.stated) if word[:3] in ("lat", "lon", "lng")]
    found = np.full((len(table.rows), 2), np.nan)
    for k, text in (own for own in enumerate(column.texts) if own[1]):
        if not (match := cells.POSITION.fullmatch(text)):
            raise table.rows[k].error(f"'{text[:40]}' is no place such as 45.41, 11.88")
        is_swapped = on_globe and (match[1] or (len(order) > 1 and order[-1] == "la"))
        found[k] = coordinates_of(match)[:: -1 if is_swapped else 1]
    if on_globe and len(order) < 2 and ("[" in column.entries[0] or (abs(found[:, 0]) > 90).any()):
        raise table.ask(
            f"{column} may have the longitude first, as GeoJSON does; say (lon lat) or (lat lon)",
            table.part(f"{prefix}position", column, "lon lat"),
            table.part(f"{prefix}position", column, "lat lon"),
        )
    return found


def coordinates_of(position: re.Match[str]) -> Point:
    """The two numbers of a match of ``POSITION``, in the order in which they are written."""
    return tuple(float(number.replace(",", ".")) for number in position.groups()[1:])
