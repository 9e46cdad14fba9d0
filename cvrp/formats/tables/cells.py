"""What the cells of a column hold, whatever its header says, and in any language.

Each test takes a column's different entries, without those that say nothing.
"""

import re
from collections.abc import Callable, Collection

from cvrp.formats.tables.notation import looks_like_number
from cvrp.formats.tables.units import split_unit
from cvrp.formats.tables.weekdays import are_parts_of_the_day, weekdays_of
from cvrp.notation.clock import parse_moment, parse_span
from cvrp.notation.durations import is_duration

Test = Callable[[Collection[str]], bool]

NOTHING = re.compile(
    r"-*|n/?a|none|null|unlimited|inf|infinity|∞|any ?(time)?|all day|flexible|24/7", re.IGNORECASE
)
UNLIMITED = re.compile(r"unlimited|inf|infinity|∞|any", re.IGNORECASE)
# In place of a vehicle's depot. Python also writes "None" for an empty cell.
ANYWHERE = re.compile(r"anywhere|(first|last) (stop|customer|order)|no (start|end)|none", re.I)
YES = {"1", "true", "yes", "y", "x", "si", "sì", "sí", "ja", "oui", "vero", "wahr", "vrai"}
NO = {"", "0", "false", "no", "n", "-", "nein", "non", "falso", "falsch", "faux"}
# States of an order that is to be served, or of a vehicle that can be used; and the opposite ones.
IN_USE = YES | {"ok", "available", "active", "open", "new", "confirmed", "ready", "pending", "paid"}
OUT_OF_USE = re.compile(
    r"cancel\w*|an+ul+(e|ee|é|ée|at[oa]|ad[oa]|owan\w)|geannuleerd|storn(o|iert|at[oa])|void(ed)?"
    r"|deleted|refunded|block(ed)?|(on[ _-])?hold|postponed|click ?(&|and) ?collect"
    r"|delivered|completed|unavailable|not available|inactive"
    r"|(in |under )?(maintenance|repair|reparatur|workshop)|out of (service|order)|broken"
    r"|defekt|en panne|отмен\w+|已?取消|キャンセル|취소|iptal",
    re.IGNORECASE,
)
PICKUP = re.compile(
    r"pick[ _-]?ups?|collect(ion)?|backhaul|return|abholung|ritiro|recogida|enl[eè]vement", re.I
)
_DEGREE = r"([-+]?\d+(?:\.\d+|,\d{3,})?)"
# Two coordinates in one cell. The first group is set for well-known text, which has x first.
POSITION = re.compile(
    rf"(point)? ?[(\[]? ?{_DEGREE}(?: ?[,;/] ?| ){_DEGREE} ?[)\]]?", re.IGNORECASE
)
# A time of day within a text. Dates that a workbook stores end in 00:00:00, which is none.
CLOCK = re.compile(
    r"(?<![\w:.,+])(?!00:00:00)([01]?\d|2[0-4])"
    r"([:h][0-5]\d(?!\d)| ?([ap]\.?m|h|uhr|uur)\b|[時时点시])",
    re.IGNORECASE,
)
TWO_NUMBERS = re.compile(r"[(\[]?\s*(\d+(?:\.\d+)?)\s*[-\u2013,;]\s*(\d+(?:\.\d+)?)\s*[)\]]?")
# A spreadsheet's number of a day from 2009 to 2091, and seconds since 1970 from 2001 to 2096.
SERIAL, UNIX = re.compile(r"[4-6]\d{4}"), re.compile(r"[1-3]\d{9}")
_DATE = re.compile(
    r"\d\d?[./]\d\d?\.|\d\d?/\d\d?|20\d\d[01]\d[0-3]\d|.*\d ?[月월] ?\d.*|today|tomorrow"
    r"|\d\d?\.? [^\W\d]{3,}\.? 20\d\d",
    re.IGNORECASE,
)
_IN_WORDS = re.compile(r"\D{0,7}(\d\d?)(?:[:.](\d\d))?\D{1,7}(\d\d?)(?:[:.](\d\d))?\D{0,6}")
_BETWEEN_SPANS = [
    re.compile(r"[;|\n]"),
    re.compile(r"[,/&+]| (?:and|or|und|et|e|y) |(?<=\d) (?=\d)"),
]
_PLATE = re.compile(r"AB ?\d+")  # As "ab 9", it would be German for "from 9".
# A text with a time and more words than this is a note.
_MOST_WORDS = 3


def _mostly(test: Callable[[str], object]) -> Test:
    return lambda entries: 2 * sum(map(bool, map(test, entries))) >= len(entries) > 0


def _either(*tests: Test) -> Test:
    return lambda entries: any(test(entries) for test in tests)


def is_number(text: str) -> bool:
    """Whether a text is a number, which may have a unit or a currency."""
    return looks_like_number(split_unit(text)[0])


def is_span(text: str) -> bool:
    """Whether a text is like ``8:00-12:00``, ``9-12`` or ``by 9:30``."""
    return bool(parse_span(text)) and not (parse_moment(text) or _PLATE.fullmatch(text))


def spans_in(text: str) -> list[str]:
    """The parts of a text like ``8-12; 14-18``. Any other text is its only part."""
    if len(text) > 6 and not is_span(text):
        for separator in _BETWEEN_SPANS:
            parts = [own for part in separator.split(text) if (own := part.strip())]
            if sum(is_span(own) or bool(TWO_NUMBERS.fullmatch(own)) for own in parts) > 1:
                return parts
    return [text]


def is_time(text: str) -> bool:
    """Whether a text is a time of day, with or without a date."""
    moment = parse_moment(text)
    return bool(moment and moment.minutes is not None and (moment.minutes or not moment.date))


def _is_date(text: str) -> bool:
    moment = parse_moment(text)
    return bool(moment and moment.date)


def _is_place(text: str) -> bool:
    return bool(POSITION.fullmatch(text)) and not looks_like_number(text)


def _has_two_numbers(text: str) -> bool:
    return bool(TWO_NUMBERS.fullmatch(spans_in(text)[0])) and not is_number(text)


def _has_time(text: str) -> bool:
    return bool(CLOCK.search(text)) and len(re.findall(r"[^\W\d]{2,}", text)) <= _MOST_WORDS


def span_in_words(text: str) -> str:
    """``08:00-10:00`` for a text like ``from 8 to 10`` in any language; otherwise nothing."""
    found = _IN_WORDS.fullmatch(text)
    if not found or not (CLOCK.search(text) or re.search(r"\d [^\W\d]+ \d", text)):
        return ""
    opens, closes = (f"{int(found[k]):02}:{found[k + 1] or '00'}" for k in (1, 3))
    return f"{opens}-{closes}" * ("04:00" <= opens < closes <= "24:00")


def anything(entries: Collection[str]) -> bool:
    return True


def repeats(entries: Collection[str]) -> bool:
    """Numbers or short codes, as opposed to names."""
    return all(any(map(str.isdigit, text)) or len(text) < 3 for text in entries)


def states(entries: Collection[str]) -> bool:
    """Whether every entry says yes or no, or is a state that is known."""
    return all(own.casefold() in IN_USE | NO or OUT_OF_USE.fullmatch(own) for own in entries)


def flags(entries: Collection[str]) -> bool:
    return {text.casefold() for text in entries} <= YES | NO


def money(entries: Collection[str]) -> bool:
    """Whether all entries have cents, and are not all like the times 8.30 and 14.15."""
    has_cents = all(re.search(r"\d[.,]\d\d(?![\d.])", text) and is_number(text) for text in entries)
    return has_cents and not all(re.fullmatch(r"[012]?\d[.,][0-5][05]", text) for text in entries)


def _plain_numbers(entries: Collection[str]) -> bool:
    return _mostly(looks_like_number)(entries) and not money(entries)


def without_dates(entries: Collection[str]) -> bool:
    """Times or numbers, other than dates without a time."""
    return times(entries) or (_plain_numbers(entries) and not days(entries))


def names(entries: Collection[str]) -> bool:
    return not quantities(entries)


def weekdays(entries: Collection[str]) -> bool:
    return weekdays_of(entries) is not None


numbers = _mostly(is_number)
places = _mostly(_is_place)
times = _mostly(is_time)
dates = _mostly(_is_date)
durations = _mostly(lambda text: is_duration(text.replace(",", ".")))
# Dates in forms that are not read, and times or parts of the day within other words.
other_dates = _mostly(_DATE.fullmatch)
other_times = _either(_mostly(_has_time), _mostly(span_in_words), are_parts_of_the_day)
# Moments to the second, such as 2031-05-06 14:22:10, record when something happened.
stamps = _mostly(re.compile(r"\d[ T]\d\d?:\d\d:(?!00)\d\d").search)
clock_spans = _mostly(lambda text: is_span(spans_in(text)[0]))
spans = _either(clock_spans, _mostly(_has_two_numbers))
days = _either(dates, _mostly(SERIAL.fullmatch), weekdays)
times_or_numbers = _either(times, dates, _plain_numbers)
durations_or_numbers = _either(durations, numbers, times)
durations_or_short_times = _either(durations, numbers, _mostly(re.compile(r"0?[0-2]:\d\d").match))
quantities = _either(numbers, durations, times, spans, other_times, flags)
