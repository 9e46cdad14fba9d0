"""Columns that state what is not read from tables: time windows, pickups, mixed fleets."""

import re
from collections.abc import Callable, Collection, Sequence

from cvrp.files.tables.header import Header
from cvrp.files.tables.sheets import Row, label
from cvrp.files.tables.spellings import CHOSEN, words

# Headers that leave no doubt, without their spaces.
_HEADERS = {
    "time windows": re.compile(
        r".*window.*|tw|tw(start|end|open|close|early|late|from|to|begin|min|max)|deadline"
        r"|(ready|due|earliest|latest|open|opening|close|closing|release)(time|date|arrival)?"
        r"|(start|end)time|time(start|end|from|to)|opens|closes|openinghours"
    ),
    "pickups": re.compile(r"(pickups?|backhauls?)(demand|quantity|qty|amount|load|weight)?"),
}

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
_PICKUP_WORDS = re.compile(r"\b(pick ?ups?|backhauls?)\b")
_PICKUP_DETAILS = re.compile(r"\b(id|code|zip|postcode|address|phone|date|point|location)\b")
_AMOUNT = re.compile(r"[\d.,]+")
# Entries that say which way an order goes.
_PICKUP = re.compile(
    r"pick[ _-]?ups?|collect(ion)?|backhaul|return|abholung|ritiro|recogida|enl[eè]vement", re.I
)
_DROP = re.compile(r"deliver(y|ies)?|drop([ _-]?off)?|linehaul|lieferung|consegna|entrega", re.I)


def check_other_columns(header: Header, rows: Sequence[Row]) -> list[str]:
    """Refuse a column that states another problem, and return warnings of those that may."""
    doubts = []
    used = {c for own in header.columns.values() for loose, c in own if loose == CHOSEN}
    used |= {column for role in ("x", "y", "lat", "lon") for column in header.every(role)}
    columns = sorted(set(range(header.row.width)) - used - {header.every("demand")[0]})
    entries = {k: {label(row.cell(k)) for row in rows} - {"", "0", "-"} for k in columns}
    intervals = _interval_columns({k: header.title(k) for k in columns if entries[k]})
    for column, own in entries.items():
        title, is_fleet = header.title(column), column in header.every("fleet")
        if is_fleet:
            feature = "a mixed fleet" if len(own) > 1 else None
        elif column in intervals and _mostly(_MOMENT.match, own):
            feature = "time windows"
        else:
            feature = _unmodelled_feature(title, own) if own else None
        if feature:
            raise header.row.error(
                f"the column '{title}' means {feature}, which cvrp does not read from a table; "
                "to solve without, remove it"
            )
        if _may_be_window(title, own):
            doubts.append(f"'{title}' is ignored; if it is a time window, routes may break it")
        elif timed := sorted(filter(_TIME_IN_TEXT.search, own)):
            doubts.append(
                f"'{title}' holds times, such as '{timed[0][:40]}'; routes may break them"
            )
        if column in header.every("type") or any(map(_DROP.fullmatch, own)):
            doubts += _check_directions(title, column, rows)
    return doubts


def _interval_columns(titles: dict[int, str]) -> set[int]:
    """The pairs of columns that are headed like the start and the end of a delivery's time."""
    by_stem: dict[str, list[int]] = {}
    for column, title in titles.items():
        text = " ".join(words(title))
        stem = " ".join(_END_OF_INTERVAL.sub("", text).split())
        if stem != text and _ONLY_DELIVERY.fullmatch(stem):
            by_stem.setdefault(stem, []).append(column)
    return {column for columns in by_stem.values() if len(columns) > 1 for column in columns}


def _check_directions(title: str, column: int, rows: Sequence[Row]) -> list[str]:
    """Refuse pickups among deliveries. A day of only pickups has the routes of a delivery day."""
    pickups = [row for row in rows if _PICKUP.fullmatch(label(row.cell(column)))]
    if not pickups:
        return []
    if len(pickups) < len(rows) - 1 or any(_DROP.fullmatch(label(r.cell(column))) for r in rows):
        raise pickups[0].error(
            f"'{title}' is '{pickups[0].cell(column)}', but a table cannot yet mix pickups with "
            "deliveries; plan them apart, or remove the column to count them as deliveries"
        )
    return [f"by '{title}', every order is a pickup; each vehicle starts empty and fills up"]


def _unmodelled_feature(header: str, entries: Collection[str]) -> str | None:
    """What a column with these entries surely stands for, if that is not read from tables."""
    own = words(header)
    for name, form in _HEADERS.items():
        if form.fullmatch("".join(own)):
            return name
    text = " ".join(own)
    if not _NOT_A_WINDOW.search(text) and _mostly(_TIME_OF_DAY.fullmatch, entries):
        return "time windows"
    if (
        _may_be_window(header, entries)
        and _ONLY_DELIVERY.fullmatch(text)
        and (_HAS_LIMIT.search(text) or _mostly(_DATE_AND_TIME.match, entries))
    ):
        return "time windows"
    is_pickup = _PICKUP_WORDS.search(text) and not _PICKUP_DETAILS.search(text)
    return "pickups" if is_pickup and _mostly(_AMOUNT.fullmatch, entries) else None


def _may_be_window(header: str, entries: Collection[str]) -> bool:
    """Whether header and entries would suit a time window, though also something harmless."""
    text = " ".join(words(header))
    suits = _HAS_TIME.search(text) and not _NOT_A_WINDOW.search(text)
    return bool(suits and entries) and _mostly(_MOMENT.match, entries)


def _mostly(test: Callable[[str], object], entries: Collection[str]) -> bool:
    return 2 * sum(bool(test(entry)) for entry in entries) >= len(entries)
