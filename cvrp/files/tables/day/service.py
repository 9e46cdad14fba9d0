"""A table's column of service times. Its header gives the unit."""

import re
from collections.abc import Sequence

import numpy as np

from cvrp.files.tables import notation
from cvrp.files.tables.keys import Keys
from cvrp.files.tables.spellings import all_words
from cvrp.files.tables.table import Table
from cvrp.model.durations import UNITS

_SERVICE = (
    r"service|svc|servicetime|servicezeit|unload\w*|dwell|handling|stop|visit|stay|on ?site"
    r"|standzeit|entladezeit|\w*dauer|sosta|scarico|servizio|servicio|duree|duration"
)
_TIME = r"time|times|duration|tempo|temps|tiempo|zeit"
_FILLER = r"in|at|per|of|di|de|est|estimated|avg|expected|planned|customer|delivery"
_HEADER = re.compile(rf"(({_SERVICE}|{_TIME}|{_FILLER})( |$))*")
# Alone, such a word is more often about something else than a time.
_VAGUE = {"stop", "visit", "stay", "handling"}
_LOADING = re.compile(r"(loading|load|belade\w*|ladezeit|carico|chargement)( time| duration)?")


def find_service(table: Table) -> list[int]:
    """The columns that may hold service times: the chosen one, or those headed so."""
    if "service" in table.header.choices:
        return table.header.every("service")
    return [
        column
        for column in table.undecided
        if _names_service(all_words(table.title(column)))
        and any(re.match(r"\d", notation.joined([row.cell(column)])) for row in table.rows[:100])
    ]


def _names_service(words: list[str]) -> bool:
    text, has_unit = (
        " ".join(w for w in words if w not in UNITS),
        not UNITS.keys().isdisjoint(words),
    )
    if not _HEADER.fullmatch(text):
        return False
    if re.search(rf"\b({_SERVICE})\b", text):
        return has_unit or text not in _VAGUE
    return any(len(word) > 2 and word in UNITS and word != "std" for word in words) and words != [
        "min"
    ]


def read_service(table: Table, columns: list[int], is_order: np.ndarray, keys: Keys) -> np.ndarray:
    """The minutes at each row. ``service=`` fills the orders' empty cells."""
    title, *rivals = map(table.title, columns)
    if rivals:
        raise table.header.row.error(
            f"both '{title}' and '{rivals[0]}' could be the service time; "
            f"choose with 'columns=service:{title}'"
        )
    table.used[columns[0]] = "service"
    minutes = table.minutes(columns[0])
    if len(empty := np.flatnonzero(np.isnan(minutes) & is_order)) and keys.service is None:
        raise table.rows[empty[0]].error(
            f"'{title}' is empty; fill it in, or give service= for such stops"
        )
    if keys.service is not None and not len(empty):
        table.doubts.append(f"service= is unused, as '{title}' gives a time for every stop")
    minutes[empty] = keys.service
    return np.nan_to_num(minutes)


def names_loading(title: str) -> bool:
    """Whether a header is like ``loading (min)`` or ``load time``."""
    own = all_words(title)
    text = " ".join(word for word in own if word not in UNITS)
    return bool(_LOADING.fullmatch(text)) and own != ["load"]


def unused_doubts(titles: Sequence[str], has_times: bool) -> list[str]:
    """Warnings for columns of service times on a day on which time limits nothing."""
    effect = "for the limits, and only count in the plan's times" if has_times else "here"
    remedy = "shift=8h" if has_times else "shift=8h speed=25"
    return [
        f"the service times in '{title}' are unused {effect}; "
        f"to limit a route's duration, add keys such as {remedy}"
        for title in titles
    ]
