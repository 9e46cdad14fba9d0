"""Which roles a header states, and which it only suggests."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from cvrp.formats.tables.roles import INFORMATION, LIMITS, NEUTRAL, ROLES, Role
from cvrp.formats.tables.units import CURRENCY
from cvrp.formats.tables.words import all_words

_SYNONYMS = [
    (re.compile(pattern, re.IGNORECASE), f" {word} ")
    for pattern, word in (
        (CURRENCY, "eur"),
        ("%", "percent"),
        (r"(?<![a-z])((no|nr|num|number)\.?[ _]of|num|n(?=_))(?![a-z])", "count"),
        ("maximum", "max"),
        ("^(first|1st)(?=[ _])", "1"),
        ("^(second|2nd)(?=[ _])", "2"),
    )
]
# The number in "tw2_start", but not that of the unit "ft3".
_JOINED_NUMBER = re.compile(r"(?<=[a-z]{2})(?<!ft)(\d)(?!\d)", re.IGNORECASE)
# "Units" are a load, and a "unit weight" is not; "trips" are counted, and a "trip" may be an id.
_PLURAL_ONLY = {"units", "tours", "trips", "reloads"}
_NUMBERS = set("0123456789")


class Meaning(NamedTuple):
    """A role, and the rank of the spelling that states it: 0, or from 1 for a weak one."""

    role: Role
    rank: int


def _singular(word: str) -> str:
    return word.removesuffix("s") if len(word) > 3 and word not in _PLURAL_ONLY else word


@cache
def _phrases(text: str) -> list[frozenset[str]]:
    return [frozenset(map(_singular, own.split())) for own in text.split(",") if own.strip()]


@cache
def _words_in(*texts: str) -> frozenset[str]:
    return frozenset().union(*(phrase for text in texts for phrase in _phrases(text)))


@cache
def _vocabulary() -> frozenset[str]:
    texts = [(own.spellings, own.weak, own.beside, own.hints, *own.units) for own in ROLES]
    return _words_in(
        "in", INFORMATION, LIMITS, *NEUTRAL.values(), *(text for own in texts for text in own)
    )


def _parts(word: str) -> list[str] | None:
    """The known words of which a word such as ``customername`` consists, or None."""
    if _singular(word) in _vocabulary():
        return [_singular(word)]
    for cut in range(len(word) - 2, 1, -1):
        if word[:cut] in _vocabulary() and (rest := _parts(word[cut:])):
            return [word[:cut], *rest]
    return None


@lru_cache(maxsize=4096)
def header_words(title: str) -> tuple[str, ...]:
    """A header's words in the singular, with those that are written as one taken apart."""
    for pattern, word in _SYNONYMS:
        title = pattern.sub(word, title)
    title = _JOINED_NUMBER.sub(r" \1 ", title)
    return tuple(part for own in all_words(title) for part in _parts(own[:30]) or [_singular(own)])


@lru_cache(maxsize=4096)
def understood(title: str, table: str) -> tuple[Meaning, ...]:
    """The roles that a header states with all of its words."""
    own = tuple(word for word in header_words(title) if word not in _NUMBERS)
    roles = [role for role in ROLES if role.numbered or own == header_words(title)]
    if not own or not _vocabulary().issuperset(own):
        return ()
    ranks = ((role, _rank(own, role, table)) for role in roles if table in role.tables)
    return tuple(Meaning(role, rank) for role, rank in ranks if rank is not None)


def ordinal(title: str) -> int:
    """The number in a header such as ``window 2``, or else 1."""
    return next((int(word) for word in header_words(title) if word in _NUMBERS), 1)


def _rank(own: tuple[str, ...], role: Role, table: str) -> int | None:
    end, units = len(own), _words_in("in", *role.units)
    while end > 1 and own[end - 1] in units:
        end -= 1
    meant = set(own[:end]) - _words_in(NEUTRAL[table], role.beside)
    ranked = [(0, phrase) for phrase in _phrases(role.spellings)]
    ranked += enumerate(_phrases(role.weak), 1)
    return next((rank for rank, phrase in ranked if meant <= phrase <= set(own)), None)


def suggested(title: str, table: str) -> list[Role]:
    """The roles at which a word of a header hints."""
    return [own for own in ROLES if table in own.tables and has_word(title, own.hints)]


def names_a_limit(title: str) -> bool:
    """Whether a sheet's title or a row's type is like ``Breaks``, which only columns can state."""
    own = set(header_words(title)) - _words_in("driver, time")
    return bool(own) and own <= _words_in(
        "break, lunch, pause, rest, reload, reloads, trips, release, setup, pair"
    )


def has_word(title: str, words: str) -> bool:
    """Whether a header has one of these words or phrases, which commas separate."""
    return any(phrase.issubset(header_words(title)) for phrase in _phrases(words))


def unknown_words(title: str) -> set[str]:
    return set(header_words(title)) - _vocabulary()
