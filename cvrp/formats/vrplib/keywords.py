"""Which keywords of a VRPLIB file are read, which are refused, and which are passed over."""

import difflib
from dataclasses import replace

from cvrp.errors import suggestion
from cvrp.formats.vrplib.sections import Entry

# Each is a header for all vehicles, or a section with a row for each. The values name the
# parameters of `VehicleType`; `trips` is one more than the reloads.
VEHICLE_KEYS = {
    "VEHICLES_FIXED_COST": "fixed_cost",
    "VEHICLES_UNIT_DISTANCE_COST": "distance_cost",
    "VEHICLES_MAX_DURATION": "shift",
    "VEHICLES_MAX_DISTANCE": "max_distance",
    "VEHICLES_MAX_RELOADS": "trips",
}
PAIRS, GROUPS = "PICKUP_AND_DELIVERY_SECTION", "MUTUALLY_EXCLUSIVE_GROUP_SECTION"
RELOADS = "VEHICLES_RELOAD_DEPOT_SECTION"
_SECTIONS = {
    "NODE_COORD_SECTION",
    "EDGE_WEIGHT_SECTION",
    "DEMAND_SECTION",
    "DEPOT_SECTION",
    "SERVICE_TIME_SECTION",
    "DISPLAY_DATA_SECTION",
    "TIME_WINDOW_SECTION",
    "BACKHAUL_SECTION",
    "PRIZE_SECTION",
    "RELEASE_TIME_SECTION",
    *(PAIRS, GROUPS, RELOADS),
    "CAPACITY_SECTION",
    "VEHICLES_DEPOT_SECTION",
    "VEHICLES_ALLOWED_CLIENTS_SECTION",
    *(f"{key}_SECTION" for key in VEHICLE_KEYS),
}
# A file reads well without these, so a misspelling would silently drop a limit.
_LIMITS = {"VEHICLES", "DISTANCE", "SERVICE_TIME", "RELEASE_TIME", "COST_SCALE", *VEHICLE_KEYS}
_READ = {
    *_SECTIONS,
    *_LIMITS,
    "DIMENSION",
    "DEPOTS",
    "CAPACITY",
    "EDGE_WEIGHT_TYPE",
    "EDGE_WEIGHT_FORMAT",
    "SCALE",
}
_ALIASES = {
    alias: key
    for key, aliases in {
        "VEHICLES": "MAX_VEHICLES NUM_VEHICLES NUMBER_OF_VEHICLES VEHICLE_NUMBER TRUCKS",
        "DISTANCE": "MAX_DISTANCE MAX_LENGTH MAX_ROUTE_LENGTH",
        "CAPACITY": "VEHICLE_CAPACITY",
        "DEMAND_SECTION": "LINEHAUL_SECTION",
        "TIME_WINDOW_SECTION": "TIME_WINDOWS_SECTION",
        "DEPOTS": "NUM_DEPOTS",
    }.items()
    for alias in aliases.split()
}
ONE_WAY_TYPES = ("ACVRP", "ADCVRP")
OPEN_TYPES = ("OVRP", "COVRP", "OCVRP")
_PLAIN_TYPES = ("CVRP", "DCVRP", "VRP", "", *ONE_WAY_TYPES, *OPEN_TYPES)
# The other types, each with the sections that a file of that type must have.
_RICH_TYPES = {
    "VRPTW": ["TIME_WINDOW_SECTION"],
    "CVRPTW": ["TIME_WINDOW_SECTION"],
    "HFVRP": ["CAPACITY_SECTION"],
    "HVRP": ["CAPACITY_SECTION"],
    "MDVRP": ["DEPOT_SECTION"],
    "MDVRPTW": ["DEPOT_SECTION", "TIME_WINDOW_SECTION"],
    "SDVRPTW": ["VEHICLES_ALLOWED_CLIENTS_SECTION", "TIME_WINDOW_SECTION"],
    "PCVRPTW": ["PRIZE_SECTION", "TIME_WINDOW_SECTION"],
    "VRPB": ["BACKHAUL_SECTION"],
    "VRPSPD": ["BACKHAUL_SECTION"],
    "VRPMPD": ["BACKHAUL_SECTION"],
    "PDPTW": [PAIRS],
    "MTVRP": [RELOADS],
    "MTVRPTW": [RELOADS, "TIME_WINDOW_SECTION"],
    "MTVRPTWR": [RELOADS, "TIME_WINDOW_SECTION", "RELEASE_TIME_SECTION"],
    "GVRP": [GROUPS],
}
# Parts of other keywords that state a known feature in another form, and the keyword that is read.
_OTHER_FORMS = {
    "BREAK": ("breaks", "columns of a fleet's table"),
    "RELOAD": ("reloads", f"{RELOADS} and VEHICLES_MAX_RELOADS"),
    "TRIPS": ("reloads", f"{RELOADS} and VEHICLES_MAX_RELOADS"),
    "RELEASE_TIME": ("release times", "RELEASE_TIME_SECTION"),
    "WINDOW": ("time windows", "TIME_WINDOW_SECTION"),
    "MAX_DURATION": ("a limit on duration", "VEHICLES_MAX_DURATION"),
    "PICKUP": ("pickups", f"BACKHAUL_SECTION or {PAIRS}"),
    "BACKHAUL": ("pickups", "BACKHAUL_SECTION"),
    "VEHICLES_DEPOT": ("several depots", "VEHICLES_DEPOT_SECTION"),
    "CAPACITIES": ("a mixed fleet", "CAPACITY_SECTION"),
    "VEHICLE_KINDS": ("a mixed fleet", "CAPACITY_SECTION"),
    "VEHICLE_TYPES": ("a mixed fleet", "CAPACITY_SECTION"),
    "CAPACITY_VOL": ("a second kind of load", "more columns in CAPACITY and DEMAND_SECTION"),
    "FIXED_COST": ("a cost for each vehicle", "VEHICLES_FIXED_COST, or vehicle_cost="),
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
    if kind := known.get("TYPE"):
        for section in _RICH_TYPES.get(kind.word, ()):
            if section not in known:
                raise kind.error(f"TYPE is {kind.word}, but {section} is missing")
    return known


def _refuse_other_problem(entry: Entry) -> None:
    word = entry.word if entry.key == "TYPE" else entry.key
    if entry.key == "TYPE" and word not in (*_PLAIN_TYPES, *_RICH_TYPES):
        known = ", ".join(["CVRP", "ACVRP", "OVRP", *_RICH_TYPES])
        raise entry.error(f"TYPE is {word}, but cvrp solves only {known}")
    for mark, (feature, form) in _OTHER_FORMS.items():
        if mark in entry.key and entry.key not in _READ:
            raise entry.error(f"{word} means {feature}, which cvrp reads only as {form}")
