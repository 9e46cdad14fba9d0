"""``Joins``: the sums for each prefix and suffix of a route that make an insertion O(1)."""

import numpy as np

from cvrp_search.evaluators.general.joined.times import Times
from cvrp_search.evaluators.general.state import State

# `into` and `out` are the lengths of the two new arcs.
PLACE = np.dtype([("cost", "f8"), ("into", "f8"), ("out", "f8"), ("tail", "u4"), ("kind", "u4")])
# For a route: the last listing in which the rules were asked about it, and what they added.
ASKED = np.dtype([("listing", "i8"), ("added", "f8")])


class Joins(State):
    """A ``State`` with those sums.

    A route's depot stop stands for its start in the fields that look back, and for its end in those
    that look ahead.
    """

    room: np.ndarray  # For each route and kind of load: the capacity minus the highest load.
    times: Times
    peak_before: np.ndarray  # The highest load up to and including the leg that leaves a stop.
    peak_after: np.ndarray  # The highest load from that leg on.

    places: np.ndarray  # What `list_candidates` or `list_places` found last.
    listing: int = 0  # How often they have been called.
    listed_in: np.ndarray  # For each stop, the last listing of the place after it.
    asked: np.ndarray
