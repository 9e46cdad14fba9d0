"""Instances in the layout of OR-Library's files of Christofides, Mingozzi and Toth.

The first line has the number of customers, the capacity, the longest time of a route and the drop
time at each customer. Then come the depot's ``x y``, and ``x y demand`` for each customer.
The depot may have a demand too, which must be 0.
"""

import re
from itertools import islice

import numpy as np

from cvrp.errors import InputError
from cvrp.formats.limits import size_fault
from cvrp.formats.stated import Stated
from cvrp.formats.vrplib.sections import Entry, is_number
from cvrp.notation.numbers import plain

_CORDEAU_WIDTH = 7
_NO_LIMIT = (0, 999_999)
_ROW = re.compile(r"[^\s#\x1a][^\n#\x1a]*|#.*")
_NO_DATA = re.compile(r"#.*|\x1a|\bEOF(?=[\s\x1a]*\Z)")
_NAME = "this OR-Library file"


def is_or_library(text: str) -> bool:
    """Whether a text opens with a line of four numbers and a line of two or three."""
    rows = (row[0].split() for row in _ROW.finditer(text) if not row[0].startswith("#"))
    first = list(islice(rows, 2))
    widths = [len(row) for row in first]
    return widths in ([4, 2], [4, 3]) and all(map(is_number, first[0] + first[1]))


def parse_or_library(text: str) -> Stated:
    """Read the arguments of ``Instance``. Distances are unrounded, as in published results."""
    body = Entry(_NAME, 1, _NO_DATA.sub("", text))
    widths = np.array([len(line.split()) for line in body.text.split("\n")])
    lines = np.flatnonzero(widths) + 1
    if fault := size_fault(len(lines) - 1, with_matrix=False):
        raise InputError(f"{_NAME} has {len(lines) - 2:,} customers, but {fault}")
    # Cordeau's files open alike. Their rows hold a number, x, y, a duration, a demand and more.
    if len(lines) > 2 and widths[lines[-1] - 1] >= _CORDEAU_WIDTH:
        raise InputError(
            "this looks like Cordeau's layout, which cvrp does not read: convert its time "
            "windows or several depots to VRPLIB"
        )
    if len(wrong := lines[2:][widths[lines[2:] - 1] != 3]):
        raise InputError(
            f"line {wrong[0]}: a customer of {_NAME} needs 3 numbers (x, y, demand), "
            f"not {widths[wrong[0] - 1]}"
        )
    numbers = body.numbers()
    header, depot, rest = np.split(numbers, [4, 4 + widths[lines[1] - 1]])
    (count, capacity, limit, drop_time), customers = header, rest.reshape(-1, 3)
    if count != len(customers):
        raise InputError(
            f"line {lines[0]}: {_NAME} announces {plain(count)} customers, but lists "
            f"{len(customers)} below the depot"
        )
    if capacity <= 0 or limit < 0 or drop_time < 0:
        raise InputError(
            f"line {lines[0]}: the capacity must be above 0, and the route time and drop time "
            "after it cannot be negative"
        )
    fields = {
        "coordinates": np.vstack([depot[:2], customers[:, :2]]),
        "demands": np.r_[depot[2:].sum(), customers[:, 2]],
        "capacity": float(capacity),
        "metric": "EXACT_2D",
        "max_length": None if limit in _NO_LIMIT else float(limit),
        "service_times": float(drop_time),
    }
    return Stated(fields, lambda node: int(lines[node + 1]))
