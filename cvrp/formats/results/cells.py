"""The cells of ``results.csv``: values as text that is safe in a spreadsheet, and back again."""

import math
import re
import warnings
from collections.abc import Iterable
from contextlib import suppress
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

# A spreadsheet takes text that starts with one of these for a formula.
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
# In a stored cell that starts with one of these, the first apostrophe is not part of the text.
_ESCAPED_STARTS = tuple(f"'{start}" for start in (*_FORMULA_STARTS, "'"))
_LONE_RETURN = re.compile(rb"\r(?!\n)")


def spreadsheet_cell(value: Any) -> str:
    """A value as CSV text. Text that a spreadsheet would run gets an apostrophe in front."""
    if isinstance(value, str):
        return f"'{value}" if value.startswith(_FORMULA_STARTS) else value
    return "" if value is None else str(value)


def stored_cell(value: Any) -> str:
    """A ``spreadsheet_cell`` from which ``typed_column`` can restore the value.

    Text such as ``'=1``, which already looks guarded, gets an apostrophe in front too.
    """
    if isinstance(value, str) and value.startswith(_ESCAPED_STARTS):
        value = f"'{value}"
    cell = spreadsheet_cell(value).encode(errors="replace")
    return without_control_characters(cell).decode()


def without_control_characters(text: bytes) -> bytes:
    """Replace the two characters that break CSV readers: NUL and a lone carriage return.

    The second becomes a tab, so that a cell that was guarded still looks guarded.
    """
    return _LONE_RETURN.sub(b"\t", text).replace(b"\0", b"?")


def typed_column(name: str, cells: Iterable[str], dtype: str) -> "pd.Series":
    """Stored cells as a column of ``str``, ``float64`` or ``Int64``. Empty cells are missing.

    Whole numbers that do not all fit in 64 bits give a column of Python integers. A cell that
    should be a number and is not counts as missing, with a warning.
    """
    import pandas as pd

    if dtype == "str":
        texts = [cell[1:] if cell.startswith(_ESCAPED_STARTS) else cell or None for cell in cells]
        return pd.Series(texts, dtype=dtype)
    numbers, unreadable = list[Any](), []
    for cell in cells:
        try:
            numbers.append((_whole if dtype == "Int64" else float)(cell) if cell else None)
        except ValueError:
            numbers.append(None)
            unreadable.append(cell)
    if unreadable:
        warnings.warn(
            f"results.csv: the column '{name}' holds text such as {unreadable[0][:30]!r} in "
            f"{len(unreadable)} of its rows; those cells are read as empty",
            stacklevel=2,
        )
    if dtype == "Int64" and any(abs(number or 0) >= 2**63 for number in numbers):
        return pd.Series([pd.NA if number is None else number for number in numbers], dtype=object)
    return pd.Series(numbers, dtype=dtype)


def _whole(cell: str) -> int:
    """Also reads ``3.0`` and ``1.8E+19``, which pandas and Excel write when they save a table."""
    with suppress(ValueError):
        return int(cell)
    if not math.isfinite(number := float(cell)) or number % 1:
        raise ValueError(cell)
    return int(number)
