"""The syntax of a VRPLIB file: ``KEY : value`` headers, and sections of numbers."""

import math
import re
from dataclasses import dataclass

import numpy as np

from cvrp.errors import InputError

# A line that starts with a word, other than the words that float() reads.
_KEYWORD = re.compile(
    r"\n[^\S\n]*(?!(?:nan|inf|infinity)\b)([A-Za-z][A-Za-z0-9_]*)[^\S\n]*(:?)", re.IGNORECASE
)
_COMMENT = re.compile(r"(?m)^[^\S\n]*#.*")


@dataclass(frozen=True)
class Entry:
    """A header or section: its keyword, the line of that keyword, and the text after it."""

    key: str
    line: int
    text: str

    def error(self, message: str, lines_down: int = 0) -> InputError:
        """An error that names this entry's line, or one below it."""
        return InputError(f"line {self.line + lines_down}: {message}")

    @property
    def word(self) -> str:
        """The value of a header such as ``TYPE``, without any remark after it."""
        return next(iter(self.text.upper().split()), "").strip("\"'")

    def numbers(self) -> np.ndarray:
        """All numbers of the entry, however they are broken into lines."""
        if not self.text.strip():
            return np.empty(0)
        try:
            values = np.fromstring(self.text, sep=" ")
            if np.isfinite(values).all():
                return values
        except ValueError:
            pass
        # The slow way finds the line at fault, and copes with unusual spaces.
        return np.array(
            [
                self._number(word, down)
                for down, line in enumerate(self.text.split("\n"))
                for word in line.split()
            ]
        )

    def _number(self, word: str, lines_down: int) -> float:
        try:
            if "_" not in word and math.isfinite(value := float(word)):
                return value
        except ValueError:
            pass
        raise self.error(f"'{word[:30]}' in {self.key} is not a number", lines_down)

    def number(self) -> float:
        """The value of a header that holds one number."""
        values = self.numbers()
        if len(values) != 1:
            raise self.error(f"{self.key} must be one number")
        return float(values[0])

    def count(self) -> int:
        """The value of a header that holds one whole number above zero."""
        value = self.number()
        if value < 1 or not value.is_integer():
            raise self.error(f"{self.key} must be a whole number above 0, not {value:g}")
        return int(value)

    def rows(self, count: int, width: int) -> np.ndarray:
        """A table with a row for each node."""
        values = self.numbers()
        if len(values) == count * width:
            return values.reshape(count, width)
        for down, line in enumerate(self.text.split("\n")):
            if (found := len(line.split())) not in (0, width):
                raise self.error(f"a row of {self.key} needs {width} numbers, not {found}", down)
        raise self.error(f"{self.key} has {len(values) // width} rows, but DIMENSION is {count}")


def split_entries(text: str) -> dict[str, Entry]:
    """Cut a file at its keywords, up to ``EOF``."""
    if not text.strip():
        raise InputError("the file is empty")
    text = "\n" + (_COMMENT.sub("", text) if "#" in text else text)
    marks = [
        mark
        for mark in _KEYWORD.finditer(text)
        if mark[2] or "_" in mark[1] or mark[1].upper() in _BARE_KEYWORDS
    ]
    entries: dict[str, Entry] = {}
    line = counted = 0
    for mark, end in zip(marks, [*(m.start() for m in marks[1:]), len(text)], strict=False):
        line += text.count("\n", counted, mark.end())
        counted = mark.end()
        key = mark[1].upper()
        if key == "EOF":
            break
        entry = Entry(key, line, text[mark.end() : end])
        if key in entries and key != "COMMENT" and entry.text.split() != entries[key].text.split():
            raise entry.error(f"{key} was already given on line {entries[key].line}")
        entries[key] = entry
    return entries


# Keywords that count without a colon. Any other bare word belongs to the entry above it.
_BARE_KEYWORDS = {"EOF", "NAME", "COMMENT", "TYPE", "DIMENSION", "CAPACITY", "VEHICLES", "DISTANCE"}
