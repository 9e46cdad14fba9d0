"""Which columns of a table hold time windows, and which end of them."""

import re
from collections.abc import Callable, Collection

from cvrp.files.tables.spellings import CHOSEN, WINDOW_ROLES, words
from cvrp.files.tables.table import Table
from cvrp.model.clock import parse_moment, parse_span

# Headers that leave no doubt, without their spaces.
_SURE = re.compile(
    r".*window.*|tw|tw(start|end|open|close|early|late|from|to|begin|min|max)|deadline"
    r"|(ready|due|earliest|latest|open|opening|close|closing|release)(time|date|arrival)?"
    r"|(start|end)time|time(start|end|from|to)|opens|closes|openinghours"
)
_LIMIT = (
    r"by|before|after|until|till|due|deadline|earliest|latest|later|earlier|slot|timeslot"
    r"|appointment|eta|tw|cut ?off|opens?|opening|closes?|closing|arrive|arrival|ready|entro|orario"
    r"|zeitfenster|bis|spatestens|fruhestens|avant|franja|fascia|ventana|creneau|horaires?|horario|deliverby"
)
_DELIVERY = (
    r"deliver\w*|needed|need|required|requested|promised|wanted|receive|drop|visit|serve|available"
    r"|must|be|no|not|than|at|from|time|date|day|hours?|min|start|end|customer|store|shop"
    r"|liefer\w*|consegna|livr\w+|entrega|s|h|secs?|seconds|minutes|to"
)
# The two ends of an interval, as in delivery_start and delivery_end.
_OPENS = r"start|begin|from|open|early|inicio|desde|inizio|dalle|von|ab|beginn|debut"
_CLOSES = r"end|finish|to|close|late|fin|hasta|fine|alle|bis|ende"
_END_OF_INTERVAL = re.compile(rf"\b({_OPENS}|{_CLOSES})\b")
_HAS_LIMIT = re.compile(rf"\b({_LIMIT})\b")
_ONLY_DELIVERY = re.compile(rf"(({_LIMIT}|{_DELIVERY})( |$))+")
_HAS_TIME = re.compile(rf"\b({_LIMIT}|time|hours|lieferzeit|start|end)\b")
_NOT_A_WINDOW = re.compile(
    r"\b(service|servicetime|duration|dwell|stay|(un)?load(ing)?|handling|wait(ing)?|travel|driv\w+"
    r"|stop time|created|ordered|entered|updated|modified|approved|sold|paid|last|previous"
    r"|order time|timestamp|(time)?zone|offset|amount|balance|payment|invoices?|stock|tax|discount"
    r"|lat|lon|lng|latitude|longitude|x|y|node|zip|postcode|address|odometer"
    r"|orders|sosta|\w*dauer|duree|servizio|servicio)\b|^time (in )?min"
)

_HOUR = r"([01]?\d|2[0-4])"
_CLOCK = rf"{_HOUR}(:[0-5]\d(:\d\d)?( ?[ap]\.?m\.?)?|(\.\d\d)? ?[ap]\.?m\.?|h[0-5]\d)"
_TIME_OF_DAY = re.compile(
    rf"((by|before|after|until|from) )?(({_CLOCK}|{_HOUR}) ?(-|\u2013|to) ?)?{_CLOCK}( ?(h|uhr))?"
    rf"|[(\[]\W*{_CLOCK}\W+{_CLOCK}\W+",
    re.IGNORECASE,
)
# A limit on the time of day, anywhere in a note.
_TIME_IN_TEXT = re.compile(
    rf"\b((by|before|after|until|between) |({_CLOCK}|{_HOUR}) ?(-|\u2013|to|and) ?){_CLOCK}", re.I
)
_DATE_AND_TIME = re.compile(r"[\d./-]{6,10}[ T]\d\d?:\d\d")
_MOMENT = re.compile(
    r"\d|(noon|midday|morning|afternoon|evening|[ap]m|eod|today|tomorrow"
    r"|(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?)\b",
    re.IGNORECASE,
)
# The words that show an end of the window. The first pattern that fits counts.
_ENDS = [
    ("opens", r"not? (before|earlier)"),
    ("closes", r"not? (after|later)"),
    (
        "opens",
        rf"(tw|time)?({_OPENS}|opens|opening|ready|earliest|release|after|fruhestens)(time)?",
    ),
    (
        "closes",
        rf"(tw|time)?({_CLOSES}|closes|closing|due|latest|deadline|by|before|until|till|cut ?off"
        r"|deliverby|entro|avant|spatestens)(time|date)?",
    ),
    ("opens", r"(tw|window) ?min"),
    ("closes", r"(tw|window) ?max"),
]


def take_windows(table: Table) -> None:
    """Mark the orders' columns of time windows as used, under the role of each."""
    header = table.header
    for role in WINDOW_ROLES:
        if (CHOSEN, (header.every(role) or [-1])[0]) in header.columns.get(role, ()):
            table.take(role)
    loads = header.every("demand")
    entries = {k: own for k in table.undecided if k not in loads and (own := table.entries(k))}
    intervals = _interval_columns({column: table.title(column) for column in entries})
    for column, own in entries.items():
        is_interval = column in intervals and _mostly(_MOMENT.match, own)
        is_date = column in header.every("date")
        if not is_date and (is_interval or _is_window(table.title(column), own)):
            _take(table, column, own)


def _take(table: Table, column: int, entries: Collection[str]) -> None:
    title, text = table.title(column), " ".join(words(table.title(column)))
    role = next((role for role, form in _ENDS if re.search(rf"\b({form})\b", text)), None)
    if holds_spans(entries) or (role is None and not _mostly(parse_moment, entries)):
        role = "window"
    if role in table.header.off or "window" in table.header.off or role in table.header.choices:
        return
    if role is None:
        raise table.header.row.error(
            f"the column '{title}' means time windows, but not which end; say so with "
            f"'columns=closes:{title}' or 'columns=opens:{title}', or use 'columns=other:{title}'"
        )
    for other in (k for k, own in table.used.items() if own == role):
        raise table.header.row.error(
            f"both '{table.title(other)}' and '{title}' give a time window, and cvrp takes one for "
            f"each order; set one aside with 'columns=other:{title}'"
        )
    table.used[column] = role


def holds_spans(entries: Collection[str]) -> bool:
    """Whether most entries are like ``8:00-12:00``."""
    return bool(entries) and _mostly(
        lambda text: parse_span(text) and not parse_moment(text), entries
    )


def _interval_columns(titles: dict[int, str]) -> set[int]:
    """The pairs of columns that are headed like the start and the end of a delivery's time."""
    by_stem: dict[str, list[int]] = {}
    for column, title in titles.items():
        text = " ".join(words(title))
        stem = " ".join(_END_OF_INTERVAL.sub("", text).split())
        if stem != text and _ONLY_DELIVERY.fullmatch(stem):
            by_stem.setdefault(stem, []).append(column)
    return {column for columns in by_stem.values() if len(columns) > 1 for column in columns}


def _is_window(header: str, entries: Collection[str]) -> bool:
    """Whether a column with these entries surely holds time windows."""
    text = " ".join(own := words(header))
    if _SURE.fullmatch("".join(own)):
        return True
    if not _NOT_A_WINDOW.search(text) and _mostly(_TIME_OF_DAY.fullmatch, entries):
        return True
    return bool(
        _may_be_window(header, entries)
        and _ONLY_DELIVERY.fullmatch(text)
        and (_HAS_LIMIT.search(text) or _mostly(_DATE_AND_TIME.match, entries))
    )


def window_doubt(title: str, entries: Collection[str]) -> str | None:
    """A warning for an unused column that may hold time windows."""
    if _may_be_window(title, entries):
        return (
            f"'{title}' is ignored; if it is a time window, routes may break it. To use it, add "
            f"'columns=window:{title}', or opens: or closes: for one end"
        )
    if timed := sorted(filter(_TIME_IN_TEXT.search, entries)):
        return f"'{title}' holds times, such as '{timed[0][:40]}'; routes may break them"
    return None


def _may_be_window(header: str, entries: Collection[str]) -> bool:
    """Whether header and entries would suit a time window, though also something harmless."""
    text = " ".join(words(header))
    suits = _HAS_TIME.search(text) and not _NOT_A_WINDOW.search(text)
    return bool(suits and entries) and _mostly(_MOMENT.match, entries)


def _mostly(test: Callable[[str], object], entries: Collection[str]) -> bool:
    return 2 * sum(bool(test(entry)) for entry in entries) >= len(entries)
