"""Writing xlsx workbooks: any sheets of rows, and a plan for its drivers."""

import io
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import timedelta
from typing import Any

from cvrp.model.plan import CLOCK_COLUMNS, Plan, units

# XML has no place for these characters.
_ILLEGAL = re.compile("[\\x00-\\x08\\x0b\\x0c\\x0e-\\x1f\\ud800-\\udfff\\ufffe\\uffff]")
_DELICATE = re.compile(f"^[=#]|{_ILLEGAL.pattern}")
_WIDEST = 45
_ROUTE_COLUMNS = ("vehicle", "stops", "load", "distance", "start", "end", "minutes", "cost")


def format_workbook(sheets: Mapping[str, Sequence[Sequence[Any]]]) -> bytes:
    """Each sheet's first row is its header. Text stays text, and a ``timedelta`` shows as 8:05."""
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book, file = Workbook(write_only=True), io.BytesIO()
    for title, (header, *rows) in sheets.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
        for k, column in enumerate(zip(header, *rows[:200], strict=True), 1):
            width = max(len(str(value)) for value in column if value is not None)
            sheet.column_dimensions[get_column_letter(k)].width = min(_WIDEST, width + 2)
        sheet.append(_cells(sheet, header, Font(bold=True)))
        for row in rows:
            sheet.append(_cells(sheet, row))
    book.save(file)
    return file.getvalue()


def _cells(sheet: Any, values: Iterable[Any], font: Any = None) -> list[Any]:
    from openpyxl.cell import WriteOnlyCell

    cells = []
    for value in values:
        if isinstance(value, str) and value and (font or _DELICATE.search(value)):
            cell = WriteOnlyCell(sheet, _ILLEGAL.sub("?", value))
            cell.data_type = "s"  # Otherwise, =A1 would be a formula, and #REF! an error.
            if font is not None:
                cell.font = font
        elif isinstance(value, timedelta):
            cell = WriteOnlyCell(sheet, value)
            cell.number_format = "[h]:mm"
        else:
            cell = None if value == "" else value
        cells.append(cell)
    return cells


def format_plan_workbook(plan: Plan) -> bytes:
    """The sheets ``Routes`` and ``Stops``, and ``Left out`` if any order is."""
    load_unit, distance_unit = units(plan.instance)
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
    columns = dict(plan.columns)
    for name in CLOCK_COLUMNS if plan.has_clock and "arrival" in columns else ():
        columns[name] = [*map(_time, columns[name])]
    sheets: dict[str, Any] = {
        "Routes": routes,
        "Stops": [[*columns], *zip(*columns.values(), strict=True)],
    }
    if plan.unserved:
        rest = {name: cells[len(plan.nodes) :] for name, cells in plan.table.items()}
        own = {"name": rest["name"], "reason": rest.pop("unserved")}
        own |= {
            name: cells for name, cells in rest.items() if cells[0] is not None and name != "reason"
        }
        sheets["Left out"] = [[*own], *zip(*own.values(), strict=True)]
    return format_workbook(sheets)


def _time(text: str) -> timedelta:
    hours, minutes = map(int, text.split(":"))
    return timedelta(hours=hours, minutes=minutes)
