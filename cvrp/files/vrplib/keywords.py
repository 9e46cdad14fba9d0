"""Which keywords of a VRPLIB file are read, which are refused, and which are passed over."""

import difflib
from dataclasses import replace

from cvrp.errors import suggestion
from cvrp.files.vrplib.sections import Entry

_SECTIONS = {
    "NODE_COORD_SECTION",
    "EDGE_WEIGHT_SECTION",
    "DEMAND_SECTION",
    "DEPOT_SECTION",
    "SERVICE_TIME_SECTION",
    "DISPLAY_DATA_SECTION",
}
# A file reads well without these, so a misspelling would silently drop a limit.
_LIMITS = {"VEHICLES", "DISTANCE", "SERVICE_TIME"}
_READ = {*_SECTIONS, *_LIMITS, "DIMENSION", "CAPACITY", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT"}
_ALIASES = {
    alias: key
    for key, aliases in {
        "VEHICLES": "MAX_VEHICLES NUM_VEHICLES NUMBER_OF_VEHICLES VEHICLE_NUMBER TRUCKS",
        "DISTANCE": "MAX_DISTANCE VEHICLES_MAX_DISTANCE MAX_LENGTH MAX_ROUTE_LENGTH",
        "CAPACITY": "VEHICLE_CAPACITY",
    }.items()
    for alias in aliases.split()
}
OPEN_TYPES = ("OVRP", "COVRP", "OCVRP")
_TYPES = ("CVRP", "ACVRP", "DCVRP", "ADCVRP", "VRP", "", *OPEN_TYPES)

# Parts of keywords and types that mark a problem which this model would solve wrongly.
_NOT_MODELLED = {
    "WINDOW": "time windows",
    "VRPTW": "time windows",
    "RELEASE_TIME": "release times",
    "MAX_DURATION": "a limit on duration other than DISTANCE",
    "PICKUP": "pickups",
    "BACKHAUL": "pickups",
    "VRPB": "pickups",
    "VRPSPD": "pickups",
    "VRPMPD": "pickups",
    "PDP": "pickups",
    "MDVRP": "several depots",
    "VEHICLES_DEPOT": "several depots",
    "HFVRP": "a mixed fleet",
    "HVRP": "a mixed fleet",
    "CAPACITY_SECTION": "a mixed fleet",
    "CAPACITIES": "a mixed fleet",
    "VEHICLE_KINDS": "a mixed fleet",
    "VEHICLE_TYPES": "a mixed fleet",
    "CAPACITY_VOL": "a second kind of load",
}


def known_entries(entries: list[Entry]) -> dict[str, Entry]:
    """The entries that state the instance, by their usual keywords."""
    known: dict[str, Entry] = {}
    for entry in entries:
        entry = replace(entry, key=_ALIASES.get(entry.key, entry.key))
        _refuse_other_problem(entry)
        if entry.key == "TYPE":
            known.setdefault(entry.key, entry)
        elif entry.key in _READ:
            first = known.setdefault(entry.key, entry)
            if first is not entry and first.text.split() != entry.text.split():
                raise entry.error(f"{entry.key} was already given on line {first.line}")
        elif entry.key.endswith("_SECTION"):
            hint = suggestion(entry.key, _SECTIONS)
            raise entry.error(f"cvrp does not model {entry.key}. {hint}")
        elif near := difflib.get_close_matches(entry.key, _LIMITS, n=1, cutoff=0.85):
            raise entry.error(f"unknown header {entry.key}. Did you mean '{near[0]}'?")
    return known


def _refuse_other_problem(entry: Entry) -> None:
    word = entry.word if entry.key == "TYPE" else entry.key
    for mark, feature in _NOT_MODELLED.items():
        if mark in word:
            raise entry.error(f"{word} means {feature}, which cvrp does not model")
    if entry.key == "TYPE" and word not in _TYPES:
        raise entry.error(f"TYPE is {word}, but cvrp solves only CVRP, ACVRP and OVRP")
    if "FIXED_COST" in word:
        raise entry.error(
            f"{word} means a cost for each vehicle; remove it, and give vehicle_cost="
        )
    if entry.key in ("DEPOTS", "NUM_DEPOTS") and entry.count() > 1:
        raise entry.error(f"{entry.key} is {entry.count()}, but cvrp does not model several depots")
