"""The key ``columns=``, which gives columns their roles and answers questions about a table."""

import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from cvrp.errors import InputError, require_choice
from cvrp.formats.tables.roles import DEPOTS, FLEET, ORDERS, ROLES
from cvrp.formats.text import decode, read_bytes

# What ``columns=`` gives for each role. No header switches a role off.
Choices = Mapping[str, Sequence[str]]

PREFIXES = {ORDERS: "", FLEET: "fleet.", DEPOTS: "depots."}
# The parts that name no column, with their values. One without any takes a text of its own.
_OF_EACH_TABLE = {"rest": ["other"], "hidden": ["omit", "keep"], "clock": ["12", "24"], "omit": []}
_ANSWERS = {
    **{prefix + role: own for prefix in PREFIXES.values() for role, own in _OF_EACH_TABLE.items()},
    **{role: [] for role in ("zone", "durations", "snap")},
    "zero": ["closed", "free"],
    "missing": ["mirror", "closed"],
    "far": ["keep"],
}
_KNOWN = {PREFIXES[own] + role.name for role in ROLES for own in role.tables} | {
    "labels",
    *_ANSWERS,
}
OFF = ("none", "null", "off", "false", "-")
NEXT_PART = re.compile(r",(?=\s*[a-z][\w.]*:)")


def columns_text(value: str) -> str:
    """The value of ``columns=``; or, if that names a file, the answers in it as such a value."""
    path = Path(os.path.expanduser(value))
    if ":" in value and not os.path.isfile(path):
        return value
    if not os.path.isfile(path):
        raise InputError(
            f"columns={value} is no file, and not of the form demand:Peso,name:Cliente"
        )
    lines = (line.strip().rstrip(",") for line in decode(read_bytes(path)).splitlines())
    text = ",".join(line for line in lines if line and not line.startswith("#"))
    pasted = re.fullmatch(r"""(['"]?)columns=(.*)\1""", text)
    return pasted[2] if pasted else text


def parse_columns(text: str) -> dict[str, list[str]]:
    """Read ``demand:Peso,fleet.name:Targa,prize:none``. A role that is off has no headers."""
    chosen: dict[str, list[str]] = {}
    for part in NEXT_PART.split(text):
        role, _, value = (word.strip() for word in part.partition(":"))
        if not value:
            raise InputError(f"columns={text} is not of the form columns=demand:Peso,name:Cliente")
        require_choice("role in columns=:", role, _KNOWN)
        if _ANSWERS.get(role):
            require_choice(f"answer to {role}: in columns=:", value, _ANSWERS[role])
        if role.endswith("omit") and "=" not in value:
            raise InputError(
                f"{role}: in columns= takes a header and a cell: {role}:status=cancelled"
            )
        chosen.setdefault(role, []).extend([] if value.casefold() in OFF else [value])
    return chosen


def choices_for(table: str, chosen: Choices) -> Choices:
    """The choices for one table, without its prefix. ``rest:other`` holds for every table."""
    prefix = PREFIXES[table]
    own = {
        role.removeprefix(prefix): values
        for role, values in chosen.items()
        if role == "rest" or (role.startswith(prefix) and "." not in role.removeprefix(prefix))
    }
    off = ("opens", "closes", "finish") if own.get("window") == [] else ()
    return dict.fromkeys(off, ()) | own


def named_columns(choices: Choices) -> list[tuple[str, str]]:
    """The role and the header of each part that names a column."""
    return [(role, name) for role, own in choices.items() if role not in _ANSWERS for name in own]
