"""Instances in the TSPLIB/VRPLIB format. Other layouts of a whole instance enter here too."""

import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from cvrp.errors import InputError, suggestion
from cvrp.formats.limits import size_fault
from cvrp.formats.matrix_placeholders import mirror_triangle
from cvrp.formats.stated import Stated
from cvrp.formats.vrplib.keywords import GROUPS, ONE_WAY_TYPES, OPEN_TYPES, PAIRS, known_entries
from cvrp.formats.vrplib.layouts import read_matrix
from cvrp.formats.vrplib.or_library import is_or_library, parse_or_library
from cvrp.formats.vrplib.pairs import COLUMNS, read_pairs
from cvrp.formats.vrplib.sections import Entry, split_entries
from cvrp.formats.vrplib.solomon import is_solomon, parse_solomon
from cvrp.formats.vrplib.vehicles import read_fleet
from cvrp.memory import require_matrix_memory
from cvrp.model.distances import METRICS
from cvrp.model.fleet import Depot, VehicleType
from cvrp.notation.numbers import plain

_VRPLIB = re.compile(r"(?im)^\s{0,99}(DIMENSION[\s:=]+\d|\w+_SECTION)")


def is_instance_text(head: str) -> bool:
    """Whether the start of a file shows that it is a whole instance, and no customer table."""
    return bool(_VRPLIB.search(head)) or is_or_library(head) or is_solomon(head)


def parse_vrplib(text: str, only_depot: int | None = None) -> Stated:
    """Read a file's text into the arguments of ``Instance``, with the depot moved to node 0.

    ``only_depot`` is the number of a node that replaces the ``DEPOT_SECTION``.
    """
    if is_or_library(text):
        return parse_or_library(text)
    if is_solomon(text):
        return parse_solomon(text)
    entries = known_entries(split_entries(text))
    nodes = _needed(entries, "DIMENSION").count()
    if fault := size_fault(nodes, with_matrix="EDGE_WEIGHT_SECTION" in entries):
        raise entries["DIMENSION"].error(f"DIMENSION is {nodes:,}, but {fault}")
    require_matrix_memory(nodes, int("EDGE_WEIGHT_SECTION" in entries))
    names = _take_names(entries)
    demand_section, is_paired = _demand_section(entries), PAIRS in entries
    kinds = 1 if is_paired else _kinds_of_load(entries)
    ids, demands = _by_node(demand_section, nodes, COLUMNS if is_paired else kinds)
    depots = _depots(entries, ids, only_depot)
    # The places in memory: the first depot, the customers, and then the other depots.
    order = np.insert(
        np.delete(np.arange(nodes), depots), [0] + [nodes - len(depots)] * (len(depots) - 1), depots
    )
    own = nodes - len(depots) + 1

    def table(key: str, columns: int) -> np.ndarray:
        own_ids, values = _by_node(_needed(entries, key), nodes, columns)
        if not np.array_equal(own_ids, ids):
            raise entries[key].error(
                f"{key} and {demand_section.key} number their nodes differently"
            )
        return values[order]

    def line_of(node: int) -> int:
        return demand_section.line_of(ids[order[node]])

    metric, kind = _metric(entries), entries["TYPE"].word if "TYPE" in entries else ""
    found: dict[str, Any] = {"metric": metric, "demands": demands[order]}
    if is_paired:
        found |= read_pairs(demands[order], ids[order], {0, *range(own, nodes)}, line_of)
    elif kinds == 1:
        found["demands"] = found["demands"][:, 0]
    if metric != "EXPLICIT" or "NODE_COORD_SECTION" in entries:
        found["coordinates"] = table("NODE_COORD_SECTION", 2)
    elif "DISPLAY_DATA_SECTION" in entries:
        with suppress(InputError):  # It only serves pictures.
            found["coordinates"] = table("DISPLAY_DATA_SECTION", 2)
    if metric == "EXPLICIT":
        weights = _needed(entries, "EDGE_WEIGHT_SECTION")
        matrix = read_matrix(weights, entries.get("EDGE_WEIGHT_FORMAT"), nodes)
        if kind not in ONE_WAY_TYPES:
            mirror_triangle(matrix)
        found["matrix"] = matrix[np.ix_(order, order)] if depots != [0] else matrix
    doubts = []
    if (scale := entries.get("SCALE")) and scale.word != "1":
        if metric == "FLOOR_2D":
            found |= _floored(found["coordinates"], scale.count())
        else:
            doubts.append("SCALE is passed over; for unrounded distances, add rounding=exact")
    if names:
        found["names"] = [names.get(node) or str(plain(node)) for node in ids[order].tolist()]
    if kind in OPEN_TYPES:
        found["open_routes"] = True
    if "CAPACITY" in entries:
        found["capacity"] = _capacity(entries["CAPACITY"])
    if "VEHICLES" in entries:
        found["max_vehicles"] = entries["VEHICLES"].count()
    if "DISTANCE" in entries:
        # Some published files write 0 for no limit.
        found["max_length"] = entries["DISTANCE"].number() or None
    for key, name in (("SERVICE_TIME", "service_times"), ("RELEASE_TIME", "releases")):
        if f"{key}_SECTION" in entries:
            found[name] = table(f"{key}_SECTION", 1)[:, 0]
        elif key in entries:
            found[name] = np.full(nodes, entries[key].number())
    if "TIME_WINDOW_SECTION" in entries:
        found["windows"] = table("TIME_WINDOW_SECTION", 2)
    if "BACKHAUL_SECTION" in entries:
        found["pickups"] = table("BACKHAUL_SECTION", kinds)
        found["backhauls"] = kind == "VRPB"
    if "PRIZE_SECTION" in entries:  # In this dialect, a prize of 0 marks a required customer.
        prizes = table("PRIZE_SECTION", 1)[:, 0]
        found["prizes"] = np.where(prizes == 0, np.inf, prizes)
    if GROUPS in entries:
        found["groups"] = _groups(entries[GROUPS], ids[order[1:own]], found.get("prizes"))
    found |= read_fleet(entries, ids[order[1:own]], ids[depots], kinds)
    if "COST_SCALE" in entries:
        _divide_costs(found, entries["COST_SCALE"].count(), len(depots))
    _separate_depots(found, own, depots, ids)
    _separate_times(found, entries)
    return Stated(found, line_of, doubts=doubts)


def _floored(points: np.ndarray, scale: int) -> dict[str, Any]:
    """The distances of ``FLOOR_2D`` under LKH-3's ``SCALE``: floor(scale * length) / scale.

    LKH-3 multiplies distances, times and limits by the scale. Here all keep the file's units.
    """
    if scale == 10:
        return {"rounding": "dimacs"}
    require_matrix_memory(len(points), 1)
    x, y = points.T
    lengths = np.sqrt((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2)
    return {"metric": "EXPLICIT", "matrix": np.floor(scale * lengths) / scale}


def _demand_section(entries: dict[str, Entry]) -> Entry:
    if PAIRS not in entries:
        return _needed(entries, "DEMAND_SECTION")
    for key in ("DEMAND_SECTION", "TIME_WINDOW_SECTION", "SERVICE_TIME", "SERVICE_TIME_SECTION"):
        if key in entries:
            raise entries[key].error(f"{PAIRS} already states what {key} does; remove one of them")
    return entries[PAIRS]


def _groups(section: Entry, customers: np.ndarray, prizes: np.ndarray | None) -> list[str]:
    """The name of each node's group, which is the number of its row."""
    groups = [""] * (len(customers) + 1)
    for number, members in section.lists("group", customers, "customer").items():
        nodes = np.unique(np.searchsorted(customers, members) + 1).tolist()
        if len(nodes) < 2:
            continue
        if prizes is not None and np.isfinite(prizes[nodes]).all():
            raise InputError(
                f"line {section.line_of(number)}: cvrp cannot require a group whose customers all "
                "have prizes; give one of them the prize 0"
            )
        for node in nodes:
            if groups[node]:
                raise InputError(
                    f"line {section.line_of(number)}: node {plain(customers[node - 1])} is already "
                    f"in group {groups[node]}"
                )
            groups[node] = str(plain(number))
    return groups


def _divide_costs(found: dict[str, Any], scale: int, depots: int) -> None:
    """Undo the factor by which a file's costs were made whole."""
    found["fleet"] = [
        replace(
            own,
            fixed_cost=own.fixed_cost and plain(own.fixed_cost / scale),
            distance_cost=plain(own.distance_cost / scale),
        )
        for own in found.get("fleet") or [VehicleType(depot=depot) for depot in range(depots)]
    ]
    if "prizes" in found:
        found["prizes"] /= scale


def _separate_depots(found: dict[str, Any], nodes: int, depots: list[int], ids: np.ndarray) -> None:
    """Move the rows of the further depots out of the arrays that have a row for each node."""
    if len(depots) == 1:
        return
    places = [0, *range(nodes, nodes + len(depots) - 1)]
    for key in ("demands", "pickups"):
        if key in found and len(loaded := [p for p in places if found[key][p].any()]):
            number = plain(ids[depots[places.index(loaded[0])]])
            raise InputError(f"node {number} is one of several depots, so it cannot have a load")
    found["depots"] = [
        Depot(
            name=f"depot {plain(ids[row])}",
            hours=found["windows"][place].tolist() if "windows" in found else None,
            row=row,
        )
        for place, row in zip(places, depots, strict=True)
    ]
    for key in (
        "demands",
        "pickups",
        "windows",
        "prizes",
        "service_times",
        "service",
        "releases",
        "names",
    ):
        if key in found:
            found[key] = found[key][:nodes]


def _separate_times(found: dict[str, Any], entries: dict[str, Entry]) -> None:
    """Decide whether service times count towards the limit on a route's length, as in DISTANCE."""
    rich = {"windows", "pickups", "prizes", "depots", "groups", "releases"} & found.keys()
    if not rich and [key for key in entries if key.startswith(("VEHICLES_", "CAPACITY_"))] == [
        "VEHICLES_MAX_DISTANCE"
    ]:
        del found["fleet"]
        found["max_length"] = entries["VEHICLES_MAX_DISTANCE"].number() or None
    elif "service_times" in found and (
        {"windows", "depots"} & rich or ("fleet" in found and "DISTANCE" not in entries)
    ):
        found["service"] = found.pop("service_times")
        if found.get("max_length") and "windows" not in rich:
            shift = found.pop("max_length")
            types = found.get("fleet") or [VehicleType(depot=d.name) for d in found["depots"]]
            found["fleet"] = [replace(own, shift=own.shift or shift) for own in types]


def _kinds_of_load(entries: dict[str, Entry]) -> int:
    """The number of columns of the demands, which the capacities tell."""
    if section := entries.get("CAPACITY_SECTION"):
        return max(1, len(section.text.strip().partition("\n")[0].split()) - 1)
    if "CAPACITY" not in entries or (kinds := len(entries["CAPACITY"].numbers())) < 2:
        return 1
    if len(entries["DEMAND_SECTION"].text.strip().partition("\n")[0].split()) != kinds + 1:
        raise entries["CAPACITY"].error(
            f"CAPACITY has {kinds} numbers, one for each kind of load, but DEMAND_SECTION has not "
            "as many columns; a mixed fleet belongs in CAPACITY_SECTION"
        )
    return kinds


def _take_names(entries: dict[str, Entry]) -> dict[float, str]:
    """Remove the names that follow coordinates from the entries, and return them by node."""
    names: dict[float, str] = {}
    if (points := entries.get("NODE_COORD_SECTION")) and points.has_text:
        entries[points.key], names = points.split_names(3)
    elif not points and (shown := entries.get("DISPLAY_DATA_SECTION")):
        with suppress(InputError):  # It only serves pictures.
            entries[shown.key], names = shown.split_names(3)
    if names and "DEMAND_SECTION" in entries:
        # Any other text after a demand, such as a unit, may change its meaning.
        bare, repeated = entries["DEMAND_SECTION"].split_names(2)
        if repeated.items() <= names.items():
            entries["DEMAND_SECTION"] = bare
    return names


def _capacity(entry: Entry) -> Any:
    if len(values := entry.numbers()) > 1:
        return tuple(values.tolist())
    if (capacity := entry.number()) <= 0:
        raise entry.error(f"CAPACITY must be above 0, not {plain(capacity)}")
    return capacity


def _needed(entries: dict[str, Entry], key: str) -> Entry:
    if key not in entries:
        raise InputError(f"{key} is missing; a VRPLIB file needs it")
    return entries[key]


def _metric(entries: dict[str, Entry]) -> str:
    if "EDGE_WEIGHT_TYPE" not in entries and "EDGE_WEIGHT_SECTION" in entries:
        return "EXPLICIT"
    entry = _needed(entries, "EDGE_WEIGHT_TYPE")
    if entry.word not in METRICS:
        hint = suggestion(entry.word, METRICS)
        raise entry.error(f"unknown EDGE_WEIGHT_TYPE '{entry.word}'. {hint}")
    if entry.word != "EXPLICIT" and "EDGE_WEIGHT_SECTION" in entries:
        raise entry.error("with an EDGE_WEIGHT_SECTION, EDGE_WEIGHT_TYPE must be EXPLICIT")
    return entry.word


def _by_node(section: Entry, nodes: int, columns: int) -> tuple[np.ndarray, np.ndarray]:
    """The node numbers of a section in rising order, and their values."""
    rows = section.rows(nodes, columns + 1)
    rows = rows[np.argsort(rows[:, 0], kind="stable")]
    ids = rows[:, 0]
    if len(repeated := ids[1:][ids[1:] == ids[:-1]]):
        raise section.error(f"{section.key} lists node {plain(repeated[0])} twice")
    return ids, rows[:, 1:]


def _depots(entries: dict[str, Entry], ids: np.ndarray, only: int | None) -> list[int]:
    """The depots' places among the nodes: the first, unless the file says otherwise."""
    depots = []
    if section := entries.get("DEPOT_SECTION"):
        depots = [only] if only else sorted(set(section.numbers()) - {-1})
        if strangers := [depot for depot in depots if depot not in ids]:
            raise section.error(f"the depot {plain(strangers[0])} is not a node of this file")
    if (stated := entries.get("DEPOTS")) and stated.count() > max(1, len(depots)):
        raise stated.error(f"there are {stated.count()} depots, but DEPOT_SECTION lists fewer")
    return np.searchsorted(ids, depots).tolist() or [0]
