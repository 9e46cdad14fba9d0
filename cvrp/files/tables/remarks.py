"""What the user is told of a table: how it was read, and what looks wrong in it."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from cvrp.files.tables.header import Header
from cvrp.files.tables.spellings import CHOSEN, OWN, words
from cvrp.model.arrays import plain

# A stop is absurdly far at this many times the reach of the others from their middle. A depot
# may well lie out of town, and a latitude and longitude of 0,0 is how a failed look-up ends.
_FAR, _FAR_DEPOT, _FAR_ZERO = 10, 50, 2
_MOST_LISTED = 8


def summary(
    header: Header, used: Mapping[str, int], customers: int, depot: str, roads: str | None
) -> list[str]:
    """Three lines: the places, the columns, and the units."""
    sheet = f" from the sheet '{header.sheet.title}'" * (header.sheet.title not in ("", "frame"))
    roles = ", ".join(f"{role} from '{header.title(column)}'" for role, column in used.items())
    others = (header.title(k) for k in range(header.row.width) if k not in used.values())
    ignored = _listed([f"'{title[:40]}'" for title in others if title]) or "none"
    if roads is not None:
        distances = f"from {roads}, in its own unit"
    elif "lat" in used:
        distances = "in great-circle kilometres"
    else:
        distances = "in straight lines, in the unit of x and y"
    return [
        f"{customers:,} customer{'s' * (customers != 1)}{sheet}; the depot is {depot}",
        f"{roles}; other columns: {ignored}",
        f"distances {distances}; demand in the unit of capacity=",
    ]


def demand_doubts(header: Header) -> list[str]:
    """Where no column is headed just demand, the second best may be the one that was meant."""
    (looseness, column), *others = header.columns["demand"]
    rivals = [other for _, other in others] + [
        k for k in range(header.row.width) if k != column and "demand" in words(header.title(k))
    ]
    return [
        f"'{header.title(column)}' is taken for the demand, but '{header.title(other)}' could be "
        "it too; to settle it, use columns=demand:HEADER"
        for other in rivals[:1]
        if looseness not in (CHOSEN, OWN)
    ]


def far_points(points: np.ndarray, on_globe: bool, called: Callable[[int], str]) -> list[str]:
    """A warning of the stops whose coordinates lie absurdly far from all the others."""
    space = points
    if on_globe:
        lat, lon = np.radians(points).T
        space = np.c_[np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
    reach = np.linalg.norm(space - np.median(space, axis=0), axis=1)
    far = _far(reach, np.logical_and(on_globe, ~points.any(axis=1)))
    stops = [f"{called(k)} at {plain(points[k, 0])},{plain(points[k, 1])}" for k in far]
    return _far_doubts(stops, "coordinates")


def odd_roads(matrix: np.ndarray, called: Callable[[int], str]) -> list[str]:
    """Warnings of stops that are far by every road, and of zeros that stand for no distance."""
    middle = (matrix.sum(axis=0) + matrix.sum(axis=1)).argmin()
    far = _far(np.minimum(matrix[middle], matrix[:, middle]), np.zeros(len(matrix), bool))
    # A closed road to the middle does not make a stop far.
    near = np.setdiff1d(np.arange(len(matrix)), far)
    reach = np.minimum(matrix[middle, near], matrix[near, middle]).max()
    far = [k for k in far if min(matrix[k, near].min(), matrix[near, k].min()) > reach]
    doubts = _far_doubts([called(k) for k in far], "distances")
    for i, row in enumerate(matrix):
        # Two stops at one address are equally far from all others.
        for j in np.flatnonzero(row == 0)[:3]:
            if not np.allclose(row, matrix[j], atol=0.05 * np.median(row)):
                return [
                    *doubts,
                    f"the way from {called(i)} to {called(j)} has length 0, though they are not at "
                    "one place; for a closed or unknown road, write a large number",
                ]
    return doubts


def _far(reach: np.ndarray, at_zero: np.ndarray) -> list[int]:
    """The nodes beyond the first wide gap in ``reach`` that has most nodes on its near side."""
    order = np.argsort(reach, kind="stable")
    factors = np.where(at_zero, _FAR_ZERO, _FAR)
    factors[0] = _FAR_ZERO if at_zero[0] else _FAR_DEPOT
    inner, outer = reach[order[:-1]], reach[order[1:]]
    gaps = np.flatnonzero((outer > factors[order[1:]] * inner) & (inner > 0)) + 1
    gaps = gaps[gaps >= 0.6 * len(reach)]
    return sorted(order[gaps[0] :].tolist()) if len(gaps) else []


def _far_doubts(stops: Sequence[str], what: str) -> list[str]:
    verb = "lies" if len(stops) == 1 else "lie"
    return [f"{_listed(stops)} {verb} far from all other stops; check the {what}"] * bool(stops)


def _listed(items: Sequence[str]) -> str:
    rest = len(items) - _MOST_LISTED
    return ", ".join(items[:_MOST_LISTED]) + f" and {rest:,} more" * (rest > 0)
