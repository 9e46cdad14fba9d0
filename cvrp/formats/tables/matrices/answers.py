"""What a matrix leaves open, and the parts of ``columns=`` that settle it."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from cvrp.errors import InputError
from cvrp.formats.tables.units import length_ratio, length_unit_in

_LENGTH = re.compile(r"(\d+(?:\.\d+)?) *([a-z]+)")


class Answers(NamedTuple):
    """The values of the roles of these names.

    ``snap`` is how many metres a place may lie from its road. ``without_durations`` stands for
    ``durations:none``.
    """

    zero: str = ""
    missing: str = ""
    far: str = ""
    snap: float = 1000.0
    without_durations: bool = False


def parse_answers(chosen: Mapping[str, Sequence[str]]) -> Answers:
    """Take these answers from the parsed ``columns=``. Of a repeated role, the last one counts."""
    given = {role: own[-1].casefold() for role, own in chosen.items() if own}
    answers = Answers(
        zero=given.get("zero", ""),
        missing=given.get("missing", ""),
        far=given.get("far", ""),
        without_durations="durations" in chosen and not chosen["durations"],
    )
    return answers._replace(snap=_metres(given["snap"])) if "snap" in given else answers


def _metres(text: str) -> float:
    if not (match := _LENGTH.fullmatch(text)) or not (unit := length_unit_in(match[2])):
        raise InputError(f"snap: in columns= takes a length such as 3km or 200m, not '{text}'")
    return float(match[1]) * length_ratio(unit, "m")
