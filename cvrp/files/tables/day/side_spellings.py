"""What the headers in a table of vehicles or of depots mean."""

import re

from cvrp.files.tables.day.service import names_loading
from cvrp.files.tables.spellings import AXES, LOOSE, OWN, all_words, meaning
from cvrp.model.durations import UNITS

_OWNER = re.compile(r"^(vehicles?|trucks?|vans?|fleet|depots?|warehouse) (?=.)")
_COST = r"(costs?|rate|price|wages?|pay|eur|usd|gbp|kosten|costo|cout)"
_PLACE = r"(depot|warehouse|hub|base|location|site|place)( id| name| code)?"
_WORK = r"((shift|work|working|available|availability|time|tw|window|day|operating) )*"
_LOAD = r"(load|weight|wt|volume|vol|cube|payload|kg|lbs?|t|m3|pallets|items|units|parcels|boxes)"

_HOURS = [
    (
        "opens",
        rf"{_WORK}(opens?|opening|start|starts|from|begin|earliest( start| departure)?)( time)?",
    ),
    ("closes", rf"{_WORK}(closes?|closing|end|ends|to|until|finish|latest( end| return)?)( time)?"),
    ("window", rf"{_WORK}(window|opening|tw)( hours)?"),
]
# A header has the first role whose pattern fits all of its words, a unit of time aside.
_FLEET = [
    (
        "distance_cost",
        rf"(.* )?({_COST} (.* )?(km|mile|mi|distance|kilomet\w+|m)|per (km|mile))( .*)?",
    ),
    ("distance_cost", rf"(distance|variable|km|mileage) {_COST}( .*)?"),
    ("hourly_cost", rf"(.* )?({_COST} (.* )?per|{_COST} TIME|hourly|per TIME|time {_COST})( .*)?"),
    (
        "fixed_cost",
        rf"(fixed|fix|start ?up|setup|daily|day|base) ?{_COST}( .*)?|{_COST}( per day)?",
    ),
    (
        "max_length",
        r"(max|maximum) (route )?(length|distance|dist|km|miles|range)( \w+)?|range( \w+)?",
    ),
    ("max_length", r"(distance|length) limit( \w+)?"),
    ("depot", rf"((start|home|starting) )?{_PLACE}|home|start at"),
    ("end", rf"(end|ending|return|finish) {_PLACE}|end at"),
    *_HOURS,
    (
        "shift",
        r"((max|maximum) )?((route|work|working|shift|driving|travel|tour) )*"
        r"(shift|duration|time|length|TIME)( limit)?( in)?( TIME)?",
    ),
    (
        "capacity",
        rf"(.* )?(capac\w*|cap|kapazitat|payload|nutzlast|portata)( .*)?|(max )?{_LOAD}( .*)?",
    ),
    ("capacity", r"(max|maximum) (stops|orders|drops|visits|tasks|jobs|deliveries)"),
    (
        "count",
        r"count|quantity|qty|(number|no|num|n)( of)? (vehicles|trucks|vans|available)|anzahl",
    ),
    ("count", r"number|vehicles|how many"),
    ("available", r"(is )?(available|active|enabled)|availability|in service"),
    ("skills", r"skills?|equipment|features|capabilit\w+|abilities"),
    ("type", r"type|class|category|model|kind|tipo|typ"),
    (
        "name",
        r"name|id|no|nr|code|label|vehicle|truck|van|(licen[cs]e )?plate|registration|fahrzeug",
    ),
]
_DEPOTS = [*_HOURS, ("window", r"(working |open )?TIME"), ("name", r"depot|warehouse|hub")]


def fleet_meaning(title: str) -> tuple[str, int] | None:
    """The role of a header in a table of vehicles."""
    own = all_words(title)
    if (axis := _axis(title)) is not None:
        return "end_" * bool({"end", "finish", "return"} & {*own}) + axis, OWN
    if own in (["driver"], ["driver", "name"]):
        return "name", LOOSE + 1
    role = _role(own, _FLEET)
    return (role, OWN if "name" in own or role != "name" else LOOSE) if role else None


def depots_meaning(title: str) -> tuple[str, int] | None:
    """The role of a header in a table of depots."""
    if names_loading(title) or all_words(title)[:1] == ["service"]:
        return "loading", OWN if names_loading(title) else LOOSE
    if role := _axis(title) or _role(all_words(title), _DEPOTS):
        return role, OWN
    found = meaning(title)
    return found if found and found[0] == "name" else None


def _axis(title: str) -> str | None:
    role = (meaning(title) or [""])[0].removeprefix("depot_")
    return role if role in AXES else None


def _role(words: list[str], patterns: list[tuple[str, str]]) -> str | None:
    """``TIME`` in a pattern stands for a unit of time, which may also follow any header."""
    text = " ".join("TIME" if word in UNITS and word != "m" else word for word in words)
    texts = [text, _OWNER.sub("", text)]
    texts += [re.sub(r"( in)? TIME$", "", own) for own in texts]
    return next((role for role, form in patterns for own in texts if re.fullmatch(form, own)), None)
