"""The streets along which a route leads, from OSRM's route service."""

from functools import partial

import numpy as np

from cvrp.errors import InputError
from cvrp.model.globe import degrees_of
from cvrp.model.plan import Plan
from cvrp.roads.server import Arrays, Server

_MOST_LEGS = 49
# The table lets a vehicle turn at a stop, so the route must too.
_OPTIONS = "overview=full&geometries=geojson&continue_straight=false&generate_hints=false"


def add_streets(plan: Plan) -> str:
    """Give a plan its ``streets``, if its distances came from a server. Returns any warning."""
    details, degrees = plan.instance.details, degrees_of(plan.instance)
    if details is None or not details.roads or degrees is None:
        return ""
    server, fault = Server(details.roads), ""
    for number, path in enumerate(plan.paths):
        try:
            plan.streets[number] = _streets(server, degrees[path])
        except InputError as error:
            server, fault = Server(details.roads, offline=True), fault or str(error)
    return fault and f"routes are drawn as straight lines, as at roads={details.roads} {fault}"


def _streets(server: Server, stops: np.ndarray) -> np.ndarray:
    """The line through a route's stops. Both have rows of ``lat, lon``."""
    parts = [
        stops[start : start + _MOST_LEGS + 1] for start in range(0, len(stops) - 1, _MOST_LEGS)
    ]
    answers = (server.kept(b"route" + own.tobytes(), partial(_ask, server, own)) for own in parts)
    return np.concatenate([answer["line"] for answer in answers])


def _ask(server: Server, stops: np.ndarray) -> Arrays:
    reply = server.get("route", stops, _OPTIONS)
    try:
        line = np.array(reply["routes"][0]["geometry"]["coordinates"], np.float64)[:, [1, 0]]
    except (LookupError, TypeError, ValueError):
        line = np.array([np.nan])
    if not np.isfinite(line).all():
        raise InputError("the server's answer holds no route")
    return {"line": line}
