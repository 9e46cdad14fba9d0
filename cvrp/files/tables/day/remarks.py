"""What the user is told of a table: how it was read, and what looks wrong in it."""

from collections.abc import Callable, Sequence

import numpy as np

from cvrp.files.tables.header import Header
from cvrp.files.tables.matrices.checks import beyond_gap
from cvrp.files.tables.spellings import CHOSEN, OWN, words
from cvrp.files.tables.table import Table
from cvrp.model.arrays import plain

# A stop is reported as far if its distance from the middle is this many times that of the next
# nearer stop. A depot may lie out of town, so its factor is higher. A failed geocoding often gives
# 0,0, so that place has a lower one.
_FAR, _FAR_DEPOT, _FAR_ZERO = 10, 50, 2
# For latitudes and longitudes, the lower factor _STRAY applies to a stop that is also
# _STRAY_OVER_MEDIAN times as far from the middle as the median stop.
_STRAY, _STRAY_OVER_MEDIAN = 3, 15
_MOST_LISTED = 8
_FIRST = ("name", "x", "y", "lat", "lon", "position", "demand")


def sheet_of(table: Table) -> str:
    title = table.header.sheet.title
    return f" from the sheet '{title}'" * (title not in ("", "frame"))


def column_roles(table: Table) -> str:
    """A line with the role of each column that was used, and the titles of the others."""
    order = sorted(table.used, key=lambda k: (*_FIRST, table.used[k]).index(table.used[k]))
    roles = (f"{table.used[k].replace('_', ' ')} from '{table.title(k)}'" for k in order)
    others = listed([f"'{table.title(k)[:40]}'" for k in table.unused]) or "none"
    return f"{', '.join(roles)}; other columns: {others}"


def no_demand(table: Table, numeric: Sequence[int]) -> str:
    """The warning for orders without a load. ``numeric`` are the columns that could be one."""
    titles = listed([f"'{table.title(column)[:40]}'" for column in numeric])
    return "no column is headed demand, so each stop counts as one" + (
        f"; if the load is in {titles}, name it with columns=demand:HEADER" if titles else ""
    )


def unlimited_loads(table: Table, columns: Sequence[int]) -> list[str]:
    """Warnings for columns that are headed like a load, and have no capacity."""
    return [
        f"'{title}' looks like a load, but has no capacity, so routes may carry any amount of it"
        for column in columns
        if table.entries(column) and (title := table.title(column))
        if not any(f"'{title}'" in doubt for doubt in table.doubts)
    ]


def demand_doubts(header: Header) -> list[str]:
    """A warning if the demand column was chosen by a loose spelling and another one also fits."""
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
    """A warning that names the stops whose coordinates lie far from all the others."""
    space = points
    if on_globe:
        lat, lon = np.radians(points).T
        space = np.c_[np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
    reach = np.linalg.norm(space - np.median(space, axis=0), axis=1)
    lower = on_globe & (reach > _STRAY_OVER_MEDIAN * np.median(reach))
    factors = np.where(lower, _STRAY, _FAR)
    factors[0] = _FAR_DEPOT
    far = beyond_gap(reach, np.where(on_globe & ~points.any(axis=1), _FAR_ZERO, factors))
    stops = [f"{called(k)} at {plain(points[k, 0])},{plain(points[k, 1])}" for k in far]
    return _far_doubts(stops, "coordinates")


def degree_doubts(points: np.ndarray, header: Header) -> list[str]:
    """A warning if planar coordinates look like degrees: precise, close together, and in range."""
    extremes, span = np.sort(abs(points).max(axis=0)), np.ptp(points, axis=0).max()
    is_precise = np.mean(~np.isclose(points, points.round(2), rtol=0, atol=1e-9)) > 0.5
    if not (is_precise and 0 < 5 * span < extremes[1] <= 180 and extremes[0] <= 90):
        return []
    if "x" not in header.columns:
        return []
    x, y = (header.title(header.only(role)) for role in "xy")
    lat, lon = (x, y) if abs(points[:, 1]).max() > 90 else (y, x)
    return [
        f"'{x}' and '{y}' look like degrees, but are read as planar, so distances and speed= are "
        f"not in kilometres; if they are degrees, use keys such as columns=lat:{lat},lon:{lon}"
    ]


def _far_doubts(stops: Sequence[str], what: str) -> list[str]:
    verb = "lies" if len(stops) == 1 else "lie"
    return [f"{listed(stops)} {verb} far from all other stops; check the {what}"] * bool(stops)


def listed(items: Sequence[str]) -> str:
    rest = len(items) - _MOST_LISTED
    return ", ".join(items[:_MOST_LISTED]) + f" and {rest:,} more" * (rest > 0)
