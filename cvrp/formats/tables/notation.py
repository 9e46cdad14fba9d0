"""Numbers as people write them: 1234.5, 1234,5, 1,234.5, 1.234,5 or 1 234,5.

Only a form such as 1,234 can be read in two ways. The other cells decide between them, or else
the user does.
"""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress

import numpy as np

from cvrp.formats.tables.sheets import Cell, Row

MARKS = {"point": ".", "comma": ","}

_LEAD = r"[-+]?[1-9]\d{0,2}"
_AMBIGUOUS = re.compile(rf"(?m)^{_LEAD}[.,]\d{{3}}$", re.ASCII)
_PLAIN = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?", re.ASCII)
_GROUPED = re.compile(rf"{_LEAD}([.,' ])\d{{3}}(?:\1\d{{3}})*(?:(?!\1)[.,]\d*)?", re.ASCII)
# A mark is decimal where it cannot part thousands, or where the other mark parts millions.
_SIGNS = {
    mark: re.compile(
        rf"(?m)^(?!{_LEAD}(?:[{mark}]\d{{3}})+$)[-+\d' {other}]*[{mark}]\d+$"
        rf"|^{_LEAD}(?:[{other}]\d{{3}}){{2,}}$",
        re.ASCII,
    )
    for mark, other in (".,", ",.")
}
_MILLIONS = {mark: re.compile(rf"\{mark}\d{{3}}\{mark}") for mark in ".,"}
_TYPOGRAPHY = str.maketrans("\u2212\u00a0\u202f\u2009\u2019", "-   '")


class BadNumberError(ValueError):
    """The cell at ``position`` holds no number, or one that can be read in two ways."""

    def __init__(self, position: int, fault: str) -> None:
        super().__init__(fault)
        self.position = position


def joined(cells: Sequence[Cell]) -> str:
    """Join cells into one text with a line each.

    Stored numbers get an exponent, to be unambiguous.
    """
    try:
        text = "\n".join(cells)  # type: ignore[arg-type]
    except TypeError:
        text = ""
    if not text or text.count("\n") != len(cells) - 1:
        text = "\n".join(c.replace("\n", " ") if isinstance(c, str) else f"{c:.17e}" for c in cells)
    return text if text.isascii() else text.translate(_TYPOGRAPHY)


def looks_like_number(cell: Cell) -> bool:
    text = _bare(joined([cell]))
    return bool(_PLAIN.fullmatch(text) or _GROUPED.fullmatch(text))


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The decimal mark that the cells show beyond doubt, or None if they show neither or both."""
    found: set[str] = set()
    for text in texts:
        for mark, other in (pair for pair in (".,", ",.") if pair[0] not in found):
            possible = mark in text or _MILLIONS[other].search(text)
            if possible and _SIGNS[mark].search(text):
                found.add(mark)
    return found.pop() if len(found) == 1 else None


def evident_mark(separator: str, texts: Iterable[str]) -> str | None:
    """``.`` if commas separate the cells and occur in no number, because 1.234 then has a point."""
    return "." if separator == "," and not any("," in text for text in texts) else None


def is_plain(text: str, signs: bytes = b"-+eE") -> bool:
    """Whether joined cells hold only digits, points and these signs."""
    return text.isascii() and not text.encode().translate(None, b"0123456789.\n" + signs)


def to_numbers(text: str, mark: str | None) -> np.ndarray:
    """The numbers of some joined cells, with NaN for an empty one."""
    quick = text.replace(",", ".") if mark == "," and "." not in text else text
    in_doubt = mark != "." and "." in text and _AMBIGUOUS.search(text)
    if not in_doubt and is_plain(quick):
        with suppress(ValueError):
            values = np.array([cell or "nan" for cell in quick.split("\n")], dtype=np.float64)
            if not np.isinf(values).any():
                return values
    return np.array([_number(cell, mark, k) for k, cell in enumerate(text.split("\n"))])


def column_numbers(rows: Sequence[Row], title: str, text: str, mark: str | None) -> np.ndarray:
    """The same for one cell of each row, with an error that names the line and the column."""
    try:
        return to_numbers(text, mark)
    except BadNumberError as error:
        raise rows[error.position].error(f"in column '{title}', {error}") from None


def _bare(cell: str) -> str:
    """Without the marks by which a spreadsheet keeps a number as text."""
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell.removeprefix("'")


def _number(cell: str, mark: str | None, position: int) -> float:
    text = _bare(cell)
    if not text:
        return np.nan
    if _AMBIGUOUS.fullmatch(text):
        if mark is None:
            raise BadNumberError(
                position,
                f"'{text}' may mean {text.replace(',', '.')} or {re.sub('[.,]', '', text)}; "
                "name the decimal mark with decimal=point or decimal=comma",
            )
        text = text if mark in text else re.sub("[.,]", "", text)
    elif grouped := _GROUPED.fullmatch(text):
        text = text.replace(grouped[1], "")
    if _PLAIN.fullmatch(text) and np.isfinite(value := float(text.replace(",", "."))):
        return value
    raise BadNumberError(position, f"'{cell[:30]}' is not a number")
