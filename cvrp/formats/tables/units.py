"""The units of loads and of lengths that headers and cells state."""

import re

from cvrp.formats.tables.words import all_words


def _units(kind: str, sizes: dict[str, float]) -> dict[str, tuple[str, float]]:
    return {word: (kind, size) for names, size in sizes.items() for word in names.split()}


# For each unit of load: what it measures, and its size in kilograms or litres.
LOAD_UNITS = _units(
    "weight", {"kg kgs kilos": 1, "g": 1e-3, "t tonnes": 1e3, "lb lbs pounds": 0.45359237}
) | _units("volume", {"l litres liters": 1, "m3 cbm": 1e3, "ft3 cuft": 28.316846592})
# Loads that are counted, each with the name of its kind.
COUNTED = {
    word: names.split()[0]
    for names in (
        *("pallets plts paletten", "parcels", "packages pkgs", "boxes", "crates", "cases"),
        *("cartons ctns", "totes", "units pcs pieces", "items"),
    )
    for word in names.split()
}
# For each unit of length: its name in messages, and its size in kilometres.
LENGTHS = (
    _units("km", {"km kms kilometre kilometres kilometer kilometers": 1})
    | _units("m", {"m metre metres meter meters": 1e-3})
    | _units("mi", {"mi mile miles": 1.609344})
)
CURRENCY = r"[$€£¥₹]|\b(?:eur|usd|gbp|chf)\b"
_WITH_UNIT = re.compile(
    rf"(?:(?:{CURRENCY}) ?)?([^a-z]*\d(?:e[-+]?\d+)?) ?(?:{CURRENCY}|([^\W\d][\w/]*)\.?)?", re.I
)
_KNOWN = {*LOAD_UNITS, *LENGTHS, *COUNTED, *(word[:-1] for word in COUNTED), "box", "mph", "kmh"}


def split_unit(text: str) -> tuple[str, str]:
    """The number and the unit of a cell such as ``1450 kg``. A currency is dropped."""
    if not (found := _WITH_UNIT.fullmatch(text.replace("³", "3"))):
        return text, ""
    unit = "".join(all_words(found[2] or ""))
    return (found[1], unit) if unit in _KNOWN or not unit else (text, "")


def load_unit_in(title: str) -> str:
    """The unit of weight or volume in a header, or nothing."""
    return next((word for word in reversed(all_words(title)) if word in LOAD_UNITS), "")


def length_unit_in(title: str) -> str:
    """``km``, ``m`` or ``mi``, or nothing."""
    return next((LENGTHS[word][0] for word in reversed(all_words(title)) if word in LENGTHS), "")


def length_ratio(unit: str, other: str) -> float:
    """How many of ``other`` make one ``unit``; 1 if either is not known."""
    return LENGTHS[unit][1] / LENGTHS[other][1] if unit and other else 1.0
