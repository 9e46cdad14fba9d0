"""A plan as GeoJSON: a line for each route, and a point for each stop."""

import json
from typing import Any

from cvrp.errors import InputError
from cvrp.model.globe import degrees_of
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
    points = []
    for row in zip(*plan.table.values(), strict=True):
        stop = dict(zip(plan.table, row, strict=True))
        place = [stop.pop(east), stop.pop(north)]
        if on_globe and place[0] > 180:
            place[0] -= 360
        if stop["route"] is not None:
            lines[stop["route"] - 1].append(place)
        points.append((place, stop))
    features = [
        _feature(
            "LineString", line if own is None else own[:, ::-1].tolist(), {"route": k} | totals
        )
        for k, (line, own, totals) in enumerate(
            zip(lines, plan.streets, plan.totals, strict=True), 1
        )
    ]
    rows = list(zip([*plan.nodes.tolist(), *plan.unserved], points, strict=True))
    customers = range(1, plan.instance.num_customers + 1)
    features += [
        _feature("Point", place, {"name": stop["name"], "depot": True})
        for node, (place, stop) in dict(rows).items()
        if node not in customers
    ]
    features += [_feature("Point", *point) for node, point in rows if node in customers]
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
