"""Writing an instance as a VRPLIB file, with the depots first."""

import re
from collections.abc import Iterator

import numpy as np

from cvrp.errors import InputError
from cvrp.files.vrplib import rich_sections as rich
from cvrp.files.vrplib.rich_sections import section, words
from cvrp.model.arrays import plain
from cvrp.model.distances import METRICS, rounding_rule
from cvrp.model.instance import Instance

# A matrix of this many nodes takes about 400 MB as text.
_MOST_COMPUTED_NODES = 5000


def format_vrplib(instance: Instance, comment: str, as_matrix: bool = False) -> str:
    """Distances for which the format has no ``EDGE_WEIGHT_TYPE`` are written as a matrix.

    So are a plain instance's open routes and cost for each vehicle, which any solver then honours.
    """
    if is_rich := bool(instance.features):
        rich.require_writable(instance)
    else:
        as_matrix = as_matrix or instance.open_routes or instance.vehicle_cost > 0
    order = rich.file_order(instance)
    metric, nodes = "EXPLICIT" if as_matrix else _metric(instance), len(order)
    kind = "CVRP" if instance.symmetric else "ACVRP"
    if metric == "EXPLICIT" and instance.matrix is None and nodes > _MOST_COMPUTED_NODES:
        raise InputError(
            "a VRPLIB file needs a matrix for these distances, and cvrp writes one for at most "
            f"{_MOST_COMPUTED_NODES:,} nodes"
        )
    lines = [
        f"NAME : {re.sub(r'[^A-Za-z0-9._-]+', '_', instance.name) or 'instance'}",
        f"COMMENT : {comment}",
        f"TYPE : {rich.problem_type(instance) if is_rich else kind}",
        f"DIMENSION : {nodes}",
        f"EDGE_WEIGHT_TYPE : {metric}",
        *["EDGE_WEIGHT_FORMAT : FULL_MATRIX"] * (metric == "EXPLICIT"),
        *(rich.rich_headers(instance) if is_rich else _limits(instance)),
    ]
    if instance.coordinates is not None:
        lines += section("NODE_COORD_SECTION", instance.coordinates[order])
    if metric == "EXPLICIT":
        lines += ["EDGE_WEIGHT_SECTION", *map(words, _matrix_rows(instance, order))]
    if is_rich:
        return "\n".join([*lines, *rich.rich_sections(instance), "EOF\n"])
    lines += section("DEMAND_SECTION", instance.demands[:, None])
    if instance.max_length is not None and len(set(instance.service_times[1:].tolist())) > 1:
        lines += section("SERVICE_TIME_SECTION", instance.service_times[:, None])
    return "\n".join([*lines, "DEPOT_SECTION\n1\n-1\nEOF\n"])


def _metric(instance: Instance) -> str:
    """The type that has this instance's formula and rounding."""
    rule = (METRICS[instance.metric][0], rounding_rule(instance.metric, instance.rounding))
    if instance.metric in ("EXPLICIT", "GREAT_CIRCLE"):
        return "EXPLICIT"
    return next((name for name, own in METRICS.items() if own == rule), "EXPLICIT")


def _limits(instance: Instance) -> Iterator[str]:
    yield f"CAPACITY : {instance.capacity}"
    if instance.max_vehicles is not None:
        yield f"VEHICLES : {instance.max_vehicles}"
    if instance.max_length is not None:
        yield f"DISTANCE : {plain(instance.max_length + instance.vehicle_cost)}"
        if len(times := set(instance.service_times[1:].tolist())) == 1 and times != {0}:
            yield f"SERVICE_TIME : {plain(times.pop())}"


def _matrix_rows(instance: Instance, heads: np.ndarray) -> Iterator[np.ndarray]:
    for tail in heads:
        at_depot = ((heads == 0) != (tail == 0)) & (not instance.features)
        yield (
            instance._distances.many(np.full_like(heads, tail), heads)
            + at_depot * instance.vehicle_cost / 2
        )
