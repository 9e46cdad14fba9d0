"""The syntax of a VRPLIB file: ``KEY : value`` headers, and sections of numbers."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from cvrp.errors import InputError
from cvrp.model.arrays import LARGEST_NUMBER
from cvrp.notation.numbers import plain

_WORDY_LINE = re.compile(r"\n[^\S\n]*(?=[^\W\d_])")
# A line that starts with any other word belongs to the entry above it.
_KEYWORDS = [
    re.compile(rf"{form}[^\S\n]*[:=]?", re.IGNORECASE)
    for form in (
        r"(\w+_\w+)(?=[\s:=]|$)",
        r"((?:NODE COORD|DEMAND|DEPOT|EDGE WEIGHT|DISPLAY DATA|SERVICE TIME|TIME WINDOW) SECTION)",
        r"([^\n:=(]{1,60})(?:\([^\n:=)]*\))?(?=[^\S\n]*[:=])",
        r"(EOF|NAME|COMMENT|TYPE|DIMENSION|CAPACITY|VEHICLES|DISTANCE)\b",
    )
]
# The group is a row whose name has a number sign, as in "2 3 4 Store #12".
_COMMENT = re.compile(r"(?m)(^[ \t]*\d[^\n#]*[^\W\d_] ?#\d[^\n#]*)|#.*")
# Clock times in place of a name, or two of them at its end.
_CLOCK = r"\b\d\d?:\d\d(:\d\d)?"
_CLOCK_TIMES = re.compile(rf"(^|{_CLOCK}\s*(-|\u2013|to|\s)\s*){_CLOCK}$")
_NUMBER = re.compile(r"[-+\u2212]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?")


def is_number(word: str) -> bool:
    """Whether a word is meant as a number, be it with a decimal comma."""
    return bool(_NUMBER.fullmatch(word))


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

    @property
    def has_text(self) -> bool:
        """Whether the entry holds anything but digits, signs, points and spaces."""
        return bool(self.text.encode(errors="replace").translate(None, b"0123456789+-. \t\r\n"))

    def numbers(self, finite: bool = True) -> np.ndarray:
        """All numbers of the entry, however they are broken into lines."""
        if not self.text or self.text.isspace():
            return np.empty(0)
        if not any(char in self.text for char in ".-+"):
            with suppress(ValueError):  # Whole numbers parse several times faster.
                whole = np.fromstring(self.text, np.int64, sep=" ")
                if whole.max() < LARGEST_NUMBER:
                    return whole.astype(np.float64)
        with suppress(ValueError):
            values = np.fromstring(self.text, sep=" ")
            if not finite or np.isfinite(values).all():
                return values
        # The slow way finds the line at fault, and copes with unusual spaces.
        return np.array(
            [
                self._number(word, down, finite)
                for down, line in enumerate(self.text.split("\n"))
                for word in line.split()
            ]
        )

    def _number(self, word: str, lines_down: int, finite: bool) -> float:
        try:
            value = float(word.replace("\u2212", "-"))
            if "_" not in word and (math.isfinite(value) or not finite):
                return value
        except ValueError:
            pass
        hint = "; VRPLIB has decimal points, and spaces between numbers" * ("," in word)
        raise self.error(f"'{word[:30]}' in {self.key} is not a number{hint}", lines_down)

    def line_of(self, node: float) -> int:
        """The line of the row that starts with a node's number."""
        for down, line in enumerate(self.text.split("\n")):
            if (words := line.split()) and self._number(words[0], down, True) == node:
                return self.line + down
        return self.line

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

    def split_names(self, width: int) -> tuple["Entry", dict[float, str]]:
        """The entry without the text after the numbers of its rows, and that text by node."""
        rows = [line.split(maxsplit=width) for line in self.text.split("\n")]
        named = {down: row for down, row in enumerate(rows) if len(row) > width}
        # Where a number comes next in every such row, it is one more column, and no name.
        if all(is_number(row[width].split()[0]) for row in named.values()):
            return self, {}
        if len(named) > 1 and all(_ends_in_two_numbers(row[width]) for row in named.values()):
            raise self.error(
                f"the names in {self.key} are followed by more numbers, such as time windows, "
                "which belong in a section of their own; if they are part of the names, put the "
                "names in quotes",
                min(named),
            )
        for down, row in named.items():
            if _CLOCK_TIMES.search(text := row[width].strip()):
                raise self.error(
                    f"'{text[:30]}' means time windows, which belong in TIME_WINDOW_SECTION", down
                )
        names = {
            self._number(row[0], down, True): _unquoted(row[width].strip())
            for down, row in named.items()
        }
        return replace(self, text="\n".join(" ".join(row[:width]) for row in rows)), names

    def rows(self, count: int, width: int, header: str = "DIMENSION") -> np.ndarray:
        """A table with ``count`` rows, a number that ``header`` states."""
        values = self.numbers()
        if len(values) == count * width:
            table = values.reshape(count, width)
            if not (table[:, 0] % 1).any():
                return table
        for down, line in enumerate(self.text.split("\n")):
            if (found := len(line.split())) not in (0, width):
                raise self.error(f"a row of {self.key} needs {width} numbers, not {found}", down)
        if len(values) == count * width:
            raise self.error(f"each row of {self.key} must start with the number of its node")
        raise self.error(f"{self.key} has {len(values) // width} rows, but {header} is {count}")

    def lists(self, owner: str, members: np.ndarray, kind: str) -> dict[float, np.ndarray]:
        """The nodes in each row, by the number of the ``owner`` that the row starts with.

        Each must be among the ``members``, which messages call ``kind``.
        """
        rows, known = {}, set(members.tolist())
        for down, line in enumerate(self.text.split("\n")):
            if len(numbers := Entry(self.key, self.line + down, line).numbers()):
                if strangers := set(numbers[1:].tolist()) - known:
                    raise self.error(f"{plain(min(strangers))} is not a {kind} of this file", down)
                if numbers[0] in rows:
                    raise self.error(f"{self.key} lists {owner} {plain(numbers[0])} twice", down)
                rows[numbers[0]] = numbers[1:]
        return rows


def _ends_in_two_numbers(text: str) -> bool:
    return sum(map(is_number, text.split()[-2:])) == 2


def _unquoted(name: str) -> str:
    return name[1:-1] if len(name) > 1 and name[0] == name[-1] and name[0] in "\"'" else name


def split_entries(text: str) -> list[Entry]:
    """Cut a file at its keywords, up to ``EOF``."""
    if not text or text.isspace():
        raise InputError("the file is empty")
    text = "\n" + (_COMMENT.sub(r"\1", text) if "#" in text else text)
    marks = [
        found for start in _WORDY_LINE.finditer(text) if (found := _keyword(text, start.end()))
    ]
    entries, line, counted = [], 0, 0
    for (key, start, after), end in zip(
        marks, [*(m[1] for m in marks[1:]), len(text)], strict=False
    ):
        line += text.count("\n", counted, start)
        counted = start
        if key == "EOF":
            break
        entries.append(Entry(key, line, text[after:end]))
    return entries


def _keyword(text: str, start: int) -> tuple[str, int, int] | None:
    """The keyword that begins here, if any, with the places where it starts and ends."""
    for form in _KEYWORDS:
        if match := form.match(text, start):
            return "_".join(re.split(r"[\s_-]+", match[1].strip().upper())), start, match.end()
    return None
