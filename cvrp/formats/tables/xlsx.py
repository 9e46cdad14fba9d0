"""The values of a workbook's visible sheets, as a spreadsheet program shows them."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import IO, Any, NamedTuple
from xml.etree.ElementTree import iterparse

from cvrp.errors import InputError
from cvrp.formats.limits import require_unpacked_size, size_fault

# What stands in the cell of a formula that no program has calculated.
UNSAVED = "=(a formula without a value)"


class Worksheet(NamedTuple):
    """A sheet's rows, with None for an empty cell, and the lines of the rows that are hidden."""

    title: str
    rows: list[list[Any]]
    hidden: frozenset[int]


def read_workbook(content: bytes, spare_rows: int) -> list[Worksheet]:
    """A sheet may have ``spare_rows`` more rows than an instance may have nodes."""
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            size = sum(member.file_size for member in archive.infolist())
            require_unpacked_size(size, "save the sheet as CSV")
            # Libraries that write formulas ask for this, and save 0 as each one's value.
            is_stale = b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
        with warnings.catch_warnings(action="ignore"):  # About styles and the like.
            book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            return [
                _as_shown(own.title, [*_values(own, spare_rows)], own._get_source(), is_stale)
                for own in book.worksheets
                if own.sheet_state == "visible"
            ]
    except (InputError, MemoryError):
        raise
    except Exception as error:  # Damage surfaces as almost any error of zipfile, XML or openpyxl.
        raise InputError(
            "this is a damaged workbook, or another kind of zip file; save it as xlsx or CSV"
        ) from error


def _values(worksheet: Any, spare_rows: int) -> Iterator[list[Any]]:
    worksheet.reset_dimensions()  # Some programs state a wrong size, which would cut the table.
    for line, row in enumerate(worksheet.iter_rows(values_only=True)):
        if fault := size_fault(line - spare_rows, with_matrix=False):
            raise InputError(f"sheet '{worksheet.title}' has too many rows; {fault}")
        end = len(row)
        while end and row[end - 1] is None:
            end -= 1
        yield list(row[:end])


def _as_shown(title: str, rows: list[list[Any]], xml: IO[bytes], is_stale: bool) -> Worksheet:
    """Add what openpyxl's streaming reader leaves out: formulas, merged cells and hidden rows."""
    from openpyxl.utils import range_boundaries

    hidden, line = set(), 0
    for _, element in iterparse(xml):
        if element.tag.endswith("}row"):
            line = int(element.get("r", line + 1))
            hidden.update([line] * (element.get("hidden") in ("1", "true")))
            for place, cell in enumerate(element, 1):
                if len(cell) and cell[0].tag.endswith("}f") and _is_unsaved(cell, is_stale):
                    column = range_boundaries(cell.attrib["r"])[0] if "r" in cell.attrib else place
                    _put(rows[line - 1], column, UNSAVED)
            element.clear()
        elif element.tag.endswith("}mergeCell"):
            column, first, _, last = range_boundaries(element.attrib["ref"])
            for value in rows[first - 1][column - 1 : column] if first <= len(rows) else ():
                for row in filter(None, rows[first:last]):
                    _put(row, column, value)
    return Worksheet(title, rows, frozenset(hidden))


def _is_unsaved(cell: Any, is_stale: bool) -> bool:
    value = cell.findtext("{*}v")
    return (is_stale and value == "0") or (not value and cell.get("t") not in ("str", "inlineStr"))


def _put(row: list[Any], column: int, value: Any) -> None:
    row += [None] * (column - len(row))
    row[column - 1] = value
