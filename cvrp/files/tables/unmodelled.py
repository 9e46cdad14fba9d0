"""Columns that ask for what the model cannot honour: time windows and pickups."""

import re
from collections.abc import Callable, Collection

from cvrp.files.tables.spellings import words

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
    r"|zeitfenster|bis|spatestens|fruhestens|avant|creneau|horaires?|horario|deliverby"
)
_DELIVERY = (
    r"deliver\w*|needed|need|required|requested|promised|wanted|receive|drop|visit|serve|available"
    r"|must|be|no|not|than|at|from|time|date|day|hours?|min|start|end|customer|store|shop"
    r"|liefer\w*|consegna|livr\w+|entrega"
)
_HAS_LIMIT = re.compile(rf"\b({_LIMIT})\b")
_ONLY_DELIVERY = re.compile(rf"(({_LIMIT}|{_DELIVERY})( |$))+")
_HAS_TIME = re.compile(rf"\b({_LIMIT}|time|hours|lieferzeit)\b")
_NOT_A_WINDOW = re.compile(
    r"\b(service|servicetime|duration|dwell|stay|(un)?load(ing)?|handling|wait(ing)?|travel|driv\w+"
    r"|stop time|created|ordered|entered|updated|modified|approved|sold|paid|last|previous"
    r"|order time|timestamp|(time)?zone|offset|amount|balance|payment|invoices?|stock|tax|discount"
    r"|orders|sosta|\w*dauer|duree|servizio|servicio)\b|^time (in )?min"
)

_HOUR = r"([01]?\d|2[0-4])"
_CLOCK = rf"{_HOUR}(:[0-5]\d(:\d\d)?( ?[ap]\.?m\.?)?|(\.\d\d)? ?[ap]\.?m\.?|h[0-5]\d)"
_TIME_OF_DAY = re.compile(
    rf"((by|before|after|until|from) )?(({_CLOCK}|{_HOUR}) ?(-|\u2013|to) ?)?{_CLOCK}( ?(h|uhr))?",
    re.IGNORECASE,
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


def unmodelled_feature(header: str, entries: Collection[str]) -> str | None:
    """What a column with these entries surely stands for, if the model cannot honour it."""
    own = words(header)
    for name, form in _HEADERS.items():
        if form.fullmatch("".join(own)):
            return name
    text = " ".join(own)
    if not _NOT_A_WINDOW.search(text) and _mostly(_TIME_OF_DAY.fullmatch, entries):
        return "time windows"
    if (
        may_be_window(header, entries)
        and _ONLY_DELIVERY.fullmatch(text)
        and (_HAS_LIMIT.search(text) or _mostly(_DATE_AND_TIME.match, entries))
    ):
        return "time windows"
    is_pickup = _PICKUP_WORDS.search(text) and not _PICKUP_DETAILS.search(text)
    return "pickups" if is_pickup and _mostly(_AMOUNT.fullmatch, entries) else None


def may_be_window(header: str, entries: Collection[str]) -> bool:
    """Whether header and entries would suit a time window, though also something harmless."""
    text = " ".join(words(header))
    suits = _HAS_TIME.search(text) and not _NOT_A_WINDOW.search(text)
    return bool(suits and entries) and _mostly(_MOMENT.match, entries)


def _mostly(test: Callable[[str], object], entries: Collection[str]) -> bool:
    return 2 * sum(bool(test(entry)) for entry in entries) >= len(entries)
