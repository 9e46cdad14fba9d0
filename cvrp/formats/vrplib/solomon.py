"""Instances in the layout of Solomon, of Gehring and Homberger, and of Li and Lim.

One row has the number of vehicles and their capacity. Each later row is a node, the depot first:
its number, x, y, demand, ready time, due date and service time. Headings may stand in between.
Li and Lim add the columns of ``pairs.py``, and their instances ask for the fewest vehicles.
"""

import re

import numpy as np

from cvrp.errors import InputError
from cvrp.formats.limits import size_fault
from cvrp.formats.stated import Stated
from cvrp.formats.vrplib.pairs import read_pairs
from cvrp.formats.vrplib.sections import Entry, is_number

_NUMBER = r"[-+]?\d[\d.]*"
_SIGNS = re.compile(
    rf"""
    ^[ \t]*VEHICLES?\s+NUMBER\s+CAPACITY\b
    | ^[ ]*CUST[ ]NO\.?[ ]+XCOORD.*READY[ ]TIME[ ]+DUE[ ]DATE
    # Without headings: perhaps a name, the fleet, and the depot's row. Li and Lim add two columns.
    | \A\s*(?:\S.*\n\s*)?{_NUMBER}(?:[ \t]+{_NUMBER}){{1,2}}[ \t\r]*\n
      \s*0(?:[ \t]+{_NUMBER}){{6}}(?:[ \t]+0[ \t]+0)?[ \t\r]*$
    """,
    re.IGNORECASE | re.MULTILINE | re.VERBOSE,
)
_HEAD = 2000
_NAME = "this file in Solomon's layout"
_WIDTH, _PAIRED_WIDTH = 7, 9


def is_solomon(text: str) -> bool:
    """Whether a text opens as the files of this layout do."""
    return bool(_SIGNS.search(text[:_HEAD]))


def parse_solomon(text: str) -> Stated:
    """Read the arguments of ``Instance``. Distances are unrounded."""
    rows: list[Entry] = []
    for number, line in enumerate(text.replace("\x1a", "").split("\n"), 1):
        words = line.partition("#")[0].split()
        is_data = len(words) > 1 and all(map(is_number, words[:2]))
        if is_data or (len(rows) > 1 and words not in ([], ["EOF"])):
            rows.append(Entry(_NAME, number, " ".join(words)))
    if fault := size_fault(len(rows) - 1, with_matrix=False):
        raise InputError(f"{_NAME} has {len(rows) - 2:,} customers, but {fault}")
    if len(rows) < 2 or len(rows[0].numbers()) not in (2, 3):
        raise InputError(f"{_NAME} needs the number of vehicles and their capacity, then the depot")
    fleet, *nodes = rows
    width = _PAIRED_WIDTH if len(nodes[0].numbers()) == _PAIRED_WIDTH else _WIDTH
    table = np.array([_node(row, node, width) for node, row in enumerate(nodes)])
    vehicles, capacity = fleet.text.split()[:2]
    fields = {
        "coordinates": table[:, 1:3],
        "demands": table[:, 3],
        "windows": table[:, 4:6],
        "service": table[:, 6],
        "capacity": Entry("the capacity", fleet.line, capacity).number(),
        "max_vehicles": Entry("the number of vehicles", fleet.line, vehicles).count(),
        "metric": "EXACT_2D",
    }
    lines = [row.line for row in nodes]
    if width == _PAIRED_WIDTH:
        fields |= read_pairs(table[:, 3:], table[:, 0], [0], lines.__getitem__)
        fields["minimize_vehicles"] = True
    return Stated(fields, lines.__getitem__)


def _node(row: Entry, node: int, width: int) -> np.ndarray:
    numbers = row.numbers()
    if len(numbers) != width:
        raise row.error(f"a node of {_NAME} needs {width} numbers, not {len(numbers)}")
    if numbers[0] != node:
        raise row.error(f"the nodes must be numbered from 0 in order, so this one should be {node}")
    if node == 0 and numbers[6]:
        raise row.error("the depot's service time must be 0")
    return numbers
