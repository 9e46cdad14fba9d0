"""Writing xlsx workbooks: any sheets of rows, and a plan for its drivers."""

import io
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import timedelta
from typing import Any

from cvrp.model.plan import CLOCK_COLUMNS, INFEASIBLE, WARNING, Plan, units

# XML has no place for these characters.
_ILLEGAL = re.compile("[\\x00-\\x08\\x0b\\x0c\\x0e-\\x1f\\ud800-\\udfff\\ufffe\\uffff]")
_DELICATE = re.compile(f"^[=#]|{_ILLEGAL.pattern}")
_WIDEST, _WIDEST_ALONE = 45, 130
_RED = "B3261E"
_ROUTE_COLUMNS = ("vehicle", "stops", "load", "distance", "start", "end", "minutes", "cost")


def format_workbook(sheets: Mapping[str, Sequence[Sequence[Any]]], marked: bool = False) -> bytes:
    """Each sheet's first row is its header. Text stays text, and a ``timedelta`` is a time of day.

    If ``marked``, the tab and the first column of each sheet are red.
    """
    from openpyxl import Workbook
    from openpyxl.utils import get_column_letter

    book, file = Workbook(write_only=True), io.BytesIO()
    for title, (header, *rows) in sheets.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
        sheet.sheet_properties.tabColor = _RED if marked else None
        widest = _WIDEST if len(header) > 1 else _WIDEST_ALONE
        for k, column in enumerate(zip(header, *rows[:200], strict=True), 1):
            width = max(len(str(value)) for value in column if value is not None)
            sheet.column_dimensions[get_column_letter(k)].width = min(widest, width + 2)
        for k, row in enumerate([header, *rows]):
            cells = _cells(sheet, row, is_bold=k == 0)
            sheet.append([_in_red(sheet, row[0]), *cells[1:]] if marked else cells)
    book.save(file)
    return file.getvalue()


def _in_red(sheet: Any, text: str) -> Any:
    from openpyxl.styles import Font, PatternFill

    (cell,) = _cells(sheet, [text], is_bold=True)
    cell.font, cell.fill = Font(bold=True, color="FFFFFF"), PatternFill("solid", fgColor=_RED)
    return cell


def _cells(sheet: Any, values: Iterable[Any], is_bold: bool) -> list[Any]:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font

    cells, font = [], Font(bold=True) if is_bold else None
    for value in values:
        if isinstance(value, str) and value and (font or _DELICATE.search(value)):
            cell = WriteOnlyCell(sheet, _ILLEGAL.sub("?", value))
            cell.data_type = "s"  # Otherwise, =A1 would be a formula, and #REF! an error.
            if font is not None:
                cell.font = font
        elif isinstance(value, timedelta):
            cell = WriteOnlyCell(sheet, value)
            cell.number_format = f'h:mm"+{value.days}"' if value.days else "[h]:mm"
        else:
            cell = None if value == "" else value
        cells.append(cell)
    return cells


def format_plan_workbook(plan: Plan) -> bytes:
    """The sheets ``Routes`` and ``Stops``, and ``Left out`` if any order is.

    An infeasible plan opens on a sheet of its violations, and is marked in each row of the others.
    """
    load_unit, distance_unit = units(plan.instance)
    mark = INFEASIBLE if plan.violations else None
    titles = {"load": load_unit, "distance": distance_unit}
    order = [
        name for name in _ROUTE_COLUMNS if any(own.get(name) is not None for own in plan.totals)
    ]
    routes = [
        ["route", *(f"{name} ({titles[name]})" if titles.get(name) else name for name in order)],
        *(
            [
                number,
                *(_time(own[name]) if name in ("start", "end") else own[name] for name in order),
            ]
            for number, own in enumerate(plan.totals, 1)
        ),
    ]
    columns = {name: cells for name, cells in plan.columns.items() if name != mark}
    for name in CLOCK_COLUMNS if plan.has_clock and "arrival" in columns else ():
        columns[name] = [*map(_time, columns[name])]
    sheets: dict[str, Any] = {
        "Routes": routes,
        "Stops": [[*columns], *zip(*columns.values(), strict=True)],
    }
    if plan.unserved:
        rest = {
            name: cells[len(plan.nodes) :] for name, cells in plan.table.items() if name != mark
        }
        own = {"name": rest["name"], "reason": rest.pop("unserved")}
        own |= {
            name: cells for name, cells in rest.items() if cells[0] is not None and name != "reason"
        }
        sheets["Left out"] = [[*own], *zip(*own.values(), strict=True)]
    if not plan.violations:
        return format_workbook(sheets)
    faults = [[f"{WARNING} this plan"], *([fault] for fault in plan.violations)]
    marked = {
        title: [[INFEASIBLE, *header], *([WARNING, *row] for row in rows)]
        for title, (header, *rows) in sheets.items()
    }
    return format_workbook({INFEASIBLE.upper(): faults} | marked, marked=True)


def _time(text: str) -> timedelta:
    """The time since the first midnight, from a time of day such as ``04:00+1``."""
    hours, minutes, *days = map(int, re.split("[:+]", text))
    return timedelta(days=sum(days), hours=hours, minutes=minutes)
