"""The units of loads and of lengths that headers state."""

from cvrp.files.tables.spellings import all_words


def _units(kind: str, sizes: dict[str, float]) -> dict[str, tuple[str, float]]:
    return {word: (kind, size) for names, size in sizes.items() for word in names.split()}


# For each unit of load: what it measures, and its size in kilograms or litres.
LOAD_UNITS = _units(
    "weight", {"kg kgs kilos": 1, "g": 1e-3, "t tonnes": 1e3, "lb lbs pounds": 0.45359237}
) | _units("volume", {"l litres liters": 1, "m3 cbm": 1e3, "ft3 cuft": 28.316846592})
# For each unit of length: its name in messages, and its size in kilometres.
_LENGTHS = (
    _units("km", {"km kms kilometre kilometres kilometer kilometers": 1})
    | _units("m", {"m metre metres meter meters": 1e-3})
    | _units("mi", {"mi mile miles": 1.609344})
)


def load_unit_in(title: str) -> str:
    """The unit of weight or volume in a header, or nothing."""
    return next((word for word in reversed(all_words(title)) if word in LOAD_UNITS), "")


def length_unit_in(title: str) -> str:
    """``km``, ``m`` or ``mi``, or nothing."""
    return next((_LENGTHS[word][0] for word in reversed(all_words(title)) if word in _LENGTHS), "")


def length_ratio(unit: str, other: str) -> float:
    """How many of ``other`` make one ``unit``; 1 if either is not known."""
    return _LENGTHS[unit][1] / _LENGTHS[other][1] if unit and other else 1.0
