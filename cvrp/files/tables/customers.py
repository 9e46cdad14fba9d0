"""A table with a row for the depot and for each customer."""

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from cvrp.errors import InputError
from cvrp.files.limits import size_fault
from cvrp.files.stated import Stated
from cvrp.files.tables import notation, remarks
from cvrp.files.tables.depot import NoDepotError, depot_label, find_depot
from cvrp.files.tables.header import Header
from cvrp.files.tables.labels import Naming, namings
from cvrp.files.tables.roads import Roads
from cvrp.files.tables.service import Day, find_service, read_service, unused_doubts
from cvrp.files.tables.sheets import Cell, Row, label
from cvrp.files.tables.spellings import load_unit
from cvrp.files.tables.unmodelled import check_other_columns
from cvrp.files.text import code_page_doubts
from cvrp.model.arrays import plain
from cvrp.model.details import Details
from cvrp.model.globe import flattened

_TOTAL = re.compile(r"(grand )?(totals?|totale|sum|summe|gesamt):?", re.IGNORECASE)
_DEGREES = {"lat": 90, "lon": 360}


class RoadFile(NamedTuple):
    """What ``distances=`` names.

    ``read(namings, rows)`` gives the distances between the table's rows, and ``labels()`` gives
    the texts in the file that may be labels.
    """

    read: Callable[[list[Naming], int], Roads]
    labels: Callable[[], set[str]]


def parse_customers(
    header: Header, decimal: str | None, road_file: RoadFile | None, day: Day
) -> Stated:
    """Read the rows below a header. ``decimal`` is the decimal mark, if the user has named it."""
    read_roads = road_file and road_file.read
    rows = _body(header, with_matrix=read_roads is not None)
    doubts = check_other_columns(header, rows)
    axes = header.coordinate_roles()
    if not axes and read_roads is None:
        raise header.row.error(
            "no columns are headed x,y or lat,lon; name them with columns=x:HEADER,y:HEADER, "
            "or give a matrix with distances="
        )
    values = _numbers(header, rows, [*axes, "demand"], decimal)
    if _ends_in_total(rows, values["demand"]):
        rows, values = rows[:-1], {role: column[:-1] for role, column in values.items()}
    try:
        depot, rivals = find_depot(header, rows, values["demand"])
    except NoDepotError:
        name = road_file and "name" in header.columns and depot_label(road_file.labels(), rows)
        if not name:
            raise
        cells: list[Cell] = [name * (k in header.every("name")) for k in range(header.row.width)]
        rows = [Row(header.row.line, cells), *rows]
        values = {role: np.r_[np.nan, column] for role, column in values.items()}
        depot, rivals = 0, [f"no row is the depot, so it is taken to be '{name}' of the distances"]
    values["demand"][depot] = np.nan_to_num(values["demand"][depot])
    if read_roads is not None and any(np.isnan(values[role]).any() for role in axes):
        axes = ()  # Beside a matrix they would only serve pictures and clusterers.
    for role in (*axes, "demand"):
        _check_column(header, rows, role, values[role])

    order = np.r_[depot, :depot, depot + 1 : len(rows)]
    used = {"name": header.every("name")[0]} if "name" in header.columns else {}
    own = [label(rows[k].cell(used["name"])) if used else "" for k in order.tolist()]
    used |= {role: header.only(role) for role in (*axes, "demand")}

    def called(node: int) -> str:
        number = rows[order[node]].line
        line = "in the distances" if number == header.row.line else f"line {number}"
        return f"'{' '.join(own[node].split())[:60]}' ({line})" if own[node] else line

    names = tuple(name or f"row {rows[k].line}" for name, k in zip(own, order, strict=True))
    fields: dict[str, Any] = {"demands": values["demand"][order], "names": names}
    points = np.column_stack([values[role] for role in axes])[order] if axes else None
    on_globe, source = "lat" in axes, None
    degrees = points.tolist() if points is not None and on_globe and read_roads else ()
    services = find_service(header, rows, used.values())
    doubts += unused_doubts([header.title(column) for column in services], day)
    if services and day.has_speed:
        used["service"] = services[0]
        in_order = [rows[k] for k in order.tolist()]
        fields["service"] = read_service(header, in_order, services, decimal, day, doubts)
    others = [k for k in range(header.row.width) if k not in used.values() and header.title(k)]
    columns = [(header.title(k), [label(rows[r].cell(k)) for r in order.tolist()]) for k in others]
    fields["details"] = Details(columns, degrees, load_unit(header.title(used["demand"])))
    doubts += rivals + code_page_doubts(header.sheet.guessed) + remarks.demand_doubts(header)
    if points is not None:
        doubts += remarks.far_points(points, on_globe, called)
    if read_roads is None:
        assert points is not None
        doubts += [] if on_globe else remarks.degree_doubts(points, header)
        fields |= {"coordinates": points, "metric": "GREAT_CIRCLE" if on_globe else "EXACT_2D"}
    else:
        numeric = [column for role, column in used.items() if role != "name"]
        roads = read_roads(namings(header, rows, numeric), len(rows))
        matrix = roads.matrix[np.ix_(order, order)] if depot else roads.matrix
        points = flattened(points) if points is not None and on_globe else points
        fields |= {"coordinates": points, "metric": "EXPLICIT", "matrix": matrix}
        remarks.require_reachable(matrix, called, day.open_routes)
        doubts += roads.doubts + remarks.odd_roads(matrix, called)
        source = roads.summary
        if roads.column is not None:
            used["labels"] = roads.column
    summary = remarks.summary(header, used, len(rows) - 1, called(0), source)
    return Stated(fields, lambda node: rows[order[node]].line, summary, doubts)


def _body(header: Header, with_matrix: bool) -> list[Row]:
    rows, separator, width = [], header.sheet.separator, len(header.row.cells)
    for row in header.sheet.rows():
        if row.line <= header.row.line or row.cells == header.row.cells or _is_comment(row):
            continue
        row.require_whole()
        if (separator and row.width > width) or (separator == " " and row.width < width):
            raise row.error(
                f"this row has {row.width} cells, but the header has {width}; put quotes around "
                f"a name or number that holds '{separator}', or head every column"
            )
        rows.append(row)
        if fault := size_fault(len(rows), with_matrix):
            raise row.error(f"the table has too many rows; {fault}")
    if not rows:
        raise header.row.error("there is no row below this header; the depot needs one")
    return rows


def _is_comment(row: Row) -> bool:
    marked = label(row.cell(0)).startswith("#")
    return marked and not any(map(notation.looks_like_number, row.cells))


def _ends_in_total(rows: Sequence[Row], demands: np.ndarray) -> bool:
    """Whether the last row is a sum: it is called Total, and its demand is empty or the others'
    sum.
    """
    named = len(rows) > 1 and any(_TOTAL.fullmatch(label(cell)) for cell in rows[-1].cells)
    return named and (np.isnan(demands[-1]) or np.isclose(demands[-1], np.nansum(demands[:-1])))


def _numbers(
    header: Header, rows: Sequence[Row], roles: Sequence[str], decimal: str | None
) -> dict[str, np.ndarray]:
    """Parse the column of each role.

    If its own cells do not show the decimal mark, the others decide.
    """
    columns = {role: header.only(role) for role in roles}
    cells = {role: [row.cell(column) for row in rows] for role, column in columns.items()}
    for own in cells.values():  # The word Total may stand in any column of the last row.
        own[-1] = "" if _TOTAL.fullmatch(label(own[-1])) else own[-1]
    texts = {role: notation.joined(own) for role, own in cells.items()}
    # Degrees never reach a thousand, so any mark in them is decimal.
    marks = {r: next((m for m in ",." if m in texts[r]), None) for r in roles if r in _DEGREES}
    marks |= {r: notation.decimal_mark([texts[r]]) for r in roles if r not in _DEGREES}
    proven = set(marks.values()) - {None}
    usual = proven.pop() if len(proven) == 1 else None
    values = {}
    for role, text in texts.items():
        mark = marks[role] or usual or notation.evident_mark(header.sheet.separator, [text])
        if decimal is not None and role not in _DEGREES:
            mark = notation.MARKS[decimal]
        values[role] = notation.column_numbers(rows, header.title(columns[role]), text, mark)
    return values


def _check_column(header: Header, rows: Sequence[Row], role: str, values: np.ndarray) -> None:
    def error(at: int, fault: str) -> InputError:
        return rows[at].error(f"'{header.title(header.only(role))}' {fault}")

    if len(empty := np.flatnonzero(np.isnan(values))):
        formula = " If it is a formula, open the workbook and save it." * bool(header.sheet.title)
        raise error(empty[0], f"is empty; fill it in, or remove the row.{formula}")
    if len(beyond := np.flatnonzero(abs(values) > _DEGREES.get(role, np.inf))):
        raise error(
            beyond[0],
            f"is {plain(values[beyond[0]])}, which is no {role} in degrees; check the headers, "
            "or read the columns as planar with columns=x:HEADER,y:HEADER",
        )
