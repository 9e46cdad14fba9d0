"""Writing sheets of rows as an xlsx workbook."""

import io
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import timedelta
from typing import Any

# XML has no place for these characters.
_ILLEGAL = re.compile("[\\x00-\\x08\\x0b\\x0c\\x0e-\\x1f\\ud800-\\udfff\\ufffe\\uffff]")
_DELICATE = re.compile(f"^[=#]|{_ILLEGAL.pattern}")
_WIDEST, _WIDEST_ALONE = 45, 130
_RED = "B3261E"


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
