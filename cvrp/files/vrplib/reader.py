"""Instances in the TSPLIB/VRPLIB format. Other layouts of a whole instance enter here too."""

import re
from contextlib import suppress
from typing import Any

import numpy as np

from cvrp.errors import InputError, suggestion
from cvrp.files.limits import size_fault
from cvrp.files.stated import Stated
from cvrp.files.vrplib.keywords import OPEN_TYPES, known_entries
from cvrp.files.vrplib.layouts import read_matrix
from cvrp.files.vrplib.or_library import is_or_library, is_solomon, parse_or_library
from cvrp.files.vrplib.sections import Entry, split_entries
from cvrp.model.arrays import plain
from cvrp.model.distances import METRICS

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
        raise InputError("Solomon's layout means time windows, which cvrp does not model")
    entries = known_entries(split_entries(text))
    nodes = _needed(entries, "DIMENSION").count()
    if fault := size_fault(nodes, with_matrix="EDGE_WEIGHT_SECTION" in entries):
        raise entries["DIMENSION"].error(f"DIMENSION is {nodes:,}, but {fault}")
    names = _take_names(entries)
    demand_section = _needed(entries, "DEMAND_SECTION")
    ids, demands = _by_node(demand_section, nodes, columns=1)
    depot = _depot(entries.get("DEPOT_SECTION"), ids, only_depot)
    order = np.r_[depot, :depot, depot + 1 : nodes]

    def table(key: str, columns: int) -> np.ndarray:
        own_ids, values = _by_node(_needed(entries, key), nodes, columns)
        if not np.array_equal(own_ids, ids):
            raise entries[key].error(f"{key} and DEMAND_SECTION number their nodes differently")
        return values[order]

    metric = _metric(entries)
    found: dict[str, Any] = {"demands": demands[order, 0], "metric": metric}
    if metric != "EXPLICIT" or "NODE_COORD_SECTION" in entries:
        found["coordinates"] = table("NODE_COORD_SECTION", 2)
    elif "DISPLAY_DATA_SECTION" in entries:
        with suppress(InputError):  # It only serves pictures.
            found["coordinates"] = table("DISPLAY_DATA_SECTION", 2)
    if metric == "EXPLICIT":
        weights = _needed(entries, "EDGE_WEIGHT_SECTION")
        matrix = read_matrix(weights, entries.get("EDGE_WEIGHT_FORMAT"), nodes)
        found["matrix"] = matrix[np.ix_(order, order)] if depot else matrix
    if names:
        found["names"] = [names.get(node) or str(plain(node)) for node in ids[order].tolist()]
    if "TYPE" in entries and entries["TYPE"].word in OPEN_TYPES:
        found["open_routes"] = True
    if "CAPACITY" in entries:
        found["capacity"] = _capacity(entries["CAPACITY"])
    if "VEHICLES" in entries:
        found["max_vehicles"] = entries["VEHICLES"].count()
    if "DISTANCE" in entries:
        # Some published files write 0 for no limit.
        found["max_length"] = entries["DISTANCE"].number() or None
    if "SERVICE_TIME_SECTION" in entries:
        found["service_times"] = table("SERVICE_TIME_SECTION", 1)[:, 0]
    elif "SERVICE_TIME" in entries:
        found["service_times"] = entries["SERVICE_TIME"].number()
    return Stated(found, lambda node: demand_section.line_of(ids[order[node]]))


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


def _capacity(entry: Entry) -> float:
    if len(values := entry.numbers()) > 1:
        raise entry.error(
            f"CAPACITY has {len(values)} numbers, but cvrp does not model a mixed fleet or "
            "several kinds of load"
        )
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


def _depot(section: Entry | None, ids: np.ndarray, only: int | None) -> int:
    """The depot's place among the nodes: the first, unless the file says otherwise."""
    if section is None:
        return 0
    depots = [only] if only else sorted(set(section.numbers()) - {-1})
    if len(depots) > 1:
        raise section.error(
            f"DEPOT_SECTION lists {len(depots)} depots, but cvrp does not model several depots"
        )
    if depots and depots[0] not in ids:
        raise section.error(f"the depot {plain(depots[0])} is not a node of this file")
    return int(np.searchsorted(ids, depots[0])) if depots else 0
