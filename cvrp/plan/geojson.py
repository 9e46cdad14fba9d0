"""A plan as GeoJSON: a line for each route, and a point for each stop and reload."""

import json
from typing import Any

from cvrp.errors import InputError
from cvrp.model.globe import degrees_of
from cvrp.plan.itinerary import NOWHERE
from cvrp.plan.sheets import INFEASIBLE, WARNING, Plan

# Viewers that know the simplestyle convention draw a feature with these properties in red.
_RED = {"stroke": "#b3261e", "marker-color": "#b3261e"}


def format_geojson(plan: Plan) -> str:
    """The plan as GeoJSON text.

    Planar coordinates are written unchanged, with ``crs`` set to null. An infeasible plan says so
    in the name of its layer and in each feature.
    """
    if plan.instance.coordinates is None:
        raise InputError("GeoJSON needs coordinates, and this instance has only distances")
    on_globe = degrees_of(plan.instance) is not None
    east, north = ("lon", "lat") if on_globe else "xy"
    lines: list[list[list[float]]] = [[] for _ in plan.totals]
    depots, points = {}, []
    kinds = [row.activity.kind for row in plan.rows] + ["customer"] * len(plan.unserved)
    nodes = [*plan.nodes.tolist(), *plan.unserved]
    for node, kind, *cells in zip(nodes, kinds, *plan.table.values(), strict=True):
        if node == NOWHERE:
            continue
        stop = dict(zip(plan.table, cells, strict=True))
        place = [stop.pop(east), stop.pop(north)]
        if on_globe and place[0] > 180:
            place[0] -= 360
        if stop["route"] is not None:
            lines[stop["route"] - 1].append(place)
        if kind != "customer":
            depots[node] = _feature("Point", place, {"name": stop["name"], "depot": True})
        if kind in ("customer", "reload"):
            points.append(_feature("Point", place, stop))
    features = []
    for k, (line, street, totals) in enumerate(zip(lines, plan.streets, plan.totals, strict=True)):
        line = line if street is None else street[:, ::-1].tolist()
        # A LineString needs two positions, and a vehicle without a start or an end may have one.
        line = line if len(line) > 1 else 2 * line
        features.append(_feature("LineString", line, {"route": k + 1} | totals))
    features += [*depots.values(), *points]
    collection: dict[str, Any] = {"type": "FeatureCollection"}
    if plan.violations:
        collection |= {"name": WARNING, INFEASIBLE: plan.violations}
        for feature in features:
            feature["properties"] = {INFEASIBLE: WARNING} | feature["properties"] | _RED
    collection["features"] = features
    return json.dumps(collection if on_globe else collection | {"crs": None}, ensure_ascii=False)


def _feature(kind: str, coordinates: list[Any], properties: dict[str, Any]) -> dict[str, Any]:
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}
