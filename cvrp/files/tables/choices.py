"""The key ``columns=``, which gives a column its role or switches a role off."""

import re
from collections.abc import Mapping

from cvrp.errors import InputError, require_choice
from cvrp.files.tables.header import Choices
from cvrp.files.tables.spellings import AXES, WINDOW_ROLES

_SHARED = ("name", *AXES, "position", *WINDOW_ROLES, "other")
_ROLES = {
    "": (
        *("demand", "service", "pickup", "type", "needs", "prize", "vehicle", "depot", "date"),
        *("loading", "durations"),
    ),
    "fleet.": (
        *("type", "count", "available", "capacity", "fixed_cost", "distance_cost", "hourly_cost"),
        *("depot", "end", "shift", "max_length", "skills"),
    ),
    "depots.": ("loading",),
}
ROLES = [prefix + role for prefix, own in _ROLES.items() for role in (*_SHARED, *own)]
_OFF = ("none", "null", "off", "false", "-")


def parse_columns(text: str) -> dict[str, list[str]]:
    """Read ``demand:Peso,fleet.name:Targa,prize:none``. A role that is off has no headers."""
    chosen: dict[str, list[str]] = {}
    for part in re.split(r",(?=\s*[\w.]+:)", text):
        role, _, header = (word.strip() for word in part.partition(":"))
        if not header:
            raise InputError(f"columns={text} is not of the form columns=demand:Peso,name:Cliente")
        require_choice("role in columns=:", role, ROLES)
        chosen.setdefault(role, []).extend([] if header.casefold() in _OFF else [header])
    return chosen


def choices_for(prefix: str, chosen: Mapping[str, list[str]]) -> Choices:
    """The choices for one table, under the names that its header has for the roles."""
    own = {
        role.removeprefix(prefix): names
        for role, names in chosen.items()
        if role.startswith(prefix) and "." not in role.removeprefix(prefix) and role != "durations"
    }
    if own.get("window") == []:
        own = {role: [] for role in WINDOW_ROLES} | own
    if not prefix and "depot" in own:
        own["is_depot"] = own.pop("depot")
    return own
