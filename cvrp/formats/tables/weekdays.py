"""The names of weekdays and of parts of the day, in the languages of most tables."""

import re
from collections.abc import Collection, Iterator
from functools import cache

from cvrp.formats.tables.words import all_words

_LANGUAGES = "en de fr it es pt nl pl cs sv da fi hu ro tr el ru ja zh ko ar id"
_RANGE = re.compile(r"(?<=\w)\.? ?[-\u2013] ?(?!feira)(?=\w)")
_MOST_PARTS = 4


def weekdays_of(entries: Collection[str]) -> dict[str, set[int]] | None:
    """The days of each entry, with 0 for Monday; None unless all are weekdays of one language.

    An entry may be a list or a range, such as ``Mon, Thu`` or ``Mon-Fri``.
    """
    parts = {text: [*map(all_words, _RANGE.split(text))] for text in entries}
    names = {word for own in parts.values() for part in own for word in part} - {"feira"}
    if not 0 < len(names) <= 14 or not all(map(str.isalpha, names)):
        return None
    for known in (own for own in map(_weekdays, _LANGUAGES.split()) if names <= own.keys()):
        return {text: {*_days(own, known)} for text, own in parts.items()}
    return None


def _days(parts: list[list[str]], known: dict[str, int]) -> Iterator[int]:
    """``parts`` has the words between the dashes of an entry."""
    last = None
    for days in ([known[word] for word in part if word in known] for part in parts):
        if last is not None and days:
            yield from ((last + k) % 7 for k in range((days[0] - last) % 7))
        yield from days
        last = days[-1] if days else None


@cache
def _weekdays(language: str) -> dict[str, int]:
    from babel.dates import get_day_names

    known: dict[str, int] = {}
    for width in ("wide", "abbreviated", "short"):
        for day, name in get_day_names(width, locale=language).items():
            word = all_words(name)[0]
            known |= dict.fromkeys([word, word[:4], word[:5]], day)
    return {word: day for word, day in known.items() if len(word) > 1 or not word.isascii()}


def are_parts_of_the_day(entries: Collection[str]) -> bool:
    """Whether all entries are like ``morning`` or ``PM``."""
    names = {" ".join(all_words(text)) for text in entries}
    if not 0 < len(names) <= _MOST_PARTS or any(re.search(r"\d", name) for name in names):
        return False
    return any(names <= _parts_of_the_day(language) for language in _LANGUAGES.split())


@cache
def _parts_of_the_day(language: str) -> set[str]:
    from babel import Locale

    forms = Locale(language).day_periods.values()
    return {
        " ".join(all_words(name))
        for own in forms
        for width in ("wide", "abbreviated")
        for name in own.get(width, {}).values()
    }
