"""Which distances and driving times each vehicle takes, as in ``roads=car:URL,bike:URL``."""

from collections.abc import Mapping
from typing import NamedTuple

from cvrp.errors import InputError, suggestion
from cvrp.formats.stated import blaming
from cvrp.formats.tables import cells
from cvrp.formats.tables.matrices.travel import Sources
from cvrp.formats.tables.table import Table
from cvrp.formats.tables.words import folded

_KEYS = {"distances": "distances", "durations": "durations", "server": "roads"}


class Profiles(NamedTuple):
    """The sources of the instance's own ways, those of the other profiles, and each row's profile.

    A row that takes the instance's own ways has the profile None.
    """

    own: Sources
    others: dict[str, Sources]
    of_rows: list[str | None]


def find_profiles(fleet: Table | None, given: Mapping[str, Sources]) -> Profiles:
    """``given`` has what the keys name for each profile, and under ``""`` for all of them."""
    named = sorted(given.keys() - {""})
    if not fleet and len(named) > 1:
        raise InputError(f"the profiles {', '.join(named)} need a fleet with a column 'profile'")
    if not fleet:
        return Profiles(_sources("".join(named), given), {}, [])
    with blaming(fleet.key):
        names, sources = _of_rows(fleet, named, given[""]), {}
        for row, name in zip(fleet.rows, names, strict=True):
            with row.blamed():
                sources[name] = _sources(name, given)
    own = sources.pop(min(sources))
    return Profiles(own, sources, [name if name in sources else None for name in names])


def _of_rows(fleet: Table, named: list[str], shared: Sources) -> list[str]:
    """The profile of each row: the one that it states, or else one that is its name or type."""
    column = fleet.one("profile")
    names = ["" if cells.NOTHING.fullmatch(text) else folded(text) for text in column.texts]
    if len({*names}) == 1 and shared.matrices and not named:
        return [""] * len(names)
    for row, name in zip(fleet.rows, names, strict=True):
        if name and name not in named:
            error = row.error(
                f"the profile '{name}' has no roads; give them as roads={name}:URL, "
                f"distances={name}:FILE or durations={name}:FILE. {suggestion(name, named)}".strip()
            )
            raise error if named else fleet.ask(str(error), fleet.part("other", column))
    aliases = fleet.aliases()
    return [name or min(aliases[k].intersection(named), default="") for k, name in enumerate(names)]


def _sources(name: str, given: Mapping[str, Sources]) -> Sources:
    """A profile's own sources, filled up with those for all. A speed may stand in for durations."""
    found = given[""]._replace(
        **{field: own for field in _KEYS if (own := getattr(given[name], field))}
    )
    for field in ("distances", "server"):
        if not getattr(found, field) and any(getattr(own, field) for own in given.values()):
            whose = f"the profile '{name}'" if name else "a vehicle without a profile"
            raise InputError(f"{whose} has no roads in {_KEYS[field]}=")
    return found
