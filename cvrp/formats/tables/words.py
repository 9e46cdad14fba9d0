"""The words of a header, and texts without the differences that typing causes."""

import re
import unicodedata
from collections.abc import Sequence

_UNITS = {"kg", "kgs", "g", "t", "lb", "lbs", "l", "m", "km", "m3", "deg", "units", "pcs", "in"}
_OPENING = re.compile(r"[(\[\uff08\uff3b]")  # The last two are the full-width brackets.
_WHOLE = re.compile(r"0*(\d+?)(?:[.,]0)?")
_MOST_LISTED = 8


def words(header: str) -> list[str]:
    """Lower case without accents, punctuation or a unit: 'Quantità (kg)' gives ['quantita']."""
    text = unicodedata.normalize("NFKD", re.sub("(?<=[a-z])(?=[A-Z])", " ", header[:200]))
    text = "".join(letter for letter in text.casefold() if not unicodedata.combining(letter))
    text = re.sub(r"(?<=.)[(\[].*?[)\]]", "", text)
    found = re.findall(r"[^\W_]+", text)
    while len(found) > 1 and found[-1] in _UNITS:
        found.pop()
    return found


def all_words(header: str) -> list[str]:
    """The same, with any unit: 'Service (min)' gives ['service', 'min']."""
    return words(_OPENING.sub(" ", header[:190]) + " end")[:-1]


def folded(name: str) -> str:
    """A name without differences in case, in spacing, and in a number's zeros."""
    text = " ".join(unicodedata.normalize("NFKC", name).casefold().split())
    return whole[1] if (whole := _WHOLE.fullmatch(text)) else text


def listed(items: Sequence[str]) -> str:
    """The first few items, for a message."""
    rest = len(items) - _MOST_LISTED
    return ", ".join(items[:_MOST_LISTED]) + f" and {rest:,} more" * (rest > 0)
