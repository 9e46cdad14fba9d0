"""Writing an instance as a plain VRPLIB file, with the depot first."""

import re
from collections.abc import Iterator

import numpy as np

from cvrp.errors import InputError
from cvrp.model.arrays import plain
from cvrp.model.distances import METRICS, rounding_rule
from cvrp.model.instance import Instance

# A matrix of this many nodes takes about 400 MB as text.
_MOST_COMPUTED_NODES = 5000


def format_vrplib(instance: Instance, comment: str, as_matrix: bool = False) -> str:
    """Distances for which the format has no ``EDGE_WEIGHT_TYPE`` are written as a matrix.

    So are open routes and a cost for each vehicle, which any solver then honours.
    """
    as_matrix = as_matrix or instance.open_routes or instance.vehicle_cost > 0
    metric, nodes = "EXPLICIT" if as_matrix else _metric(instance), len(instance.demands)
    if metric == "EXPLICIT" and instance.matrix is None and nodes > _MOST_COMPUTED_NODES:
        raise InputError(
            "a VRPLIB file needs a matrix for these distances, and cvrp writes one for at most "
            f"{_MOST_COMPUTED_NODES:,} nodes"
        )
    lines = [
        f"NAME : {re.sub(r'[^A-Za-z0-9._-]+', '_', instance.name) or 'instance'}",
        f"COMMENT : {comment}",
        f"TYPE : {'CVRP' if instance.symmetric else 'ACVRP'}",
        f"DIMENSION : {nodes}",
        f"EDGE_WEIGHT_TYPE : {metric}",
        *["EDGE_WEIGHT_FORMAT : FULL_MATRIX"] * (metric == "EXPLICIT"),
        f"CAPACITY : {instance.capacity}",
        *_limits(instance),
    ]
    if instance.coordinates is not None:
        lines += _section("NODE_COORD_SECTION", instance.coordinates)
    if metric == "EXPLICIT":
        lines += ["EDGE_WEIGHT_SECTION", *map(_words, _matrix_rows(instance))]
    lines += _section("DEMAND_SECTION", instance.demands[:, None])
    if instance.max_length is not None and len(set(instance.service_times[1:].tolist())) > 1:
        lines += _section("SERVICE_TIME_SECTION", instance.service_times[:, None])
    return "\n".join([*lines, "DEPOT_SECTION\n1\n-1\nEOF\n"])


def _metric(instance: Instance) -> str:
    """The type that has this instance's formula and rounding."""
    rule = (METRICS[instance.metric][0], rounding_rule(instance.metric, instance.rounding))
    if instance.metric in ("EXPLICIT", "GREAT_CIRCLE"):
        return "EXPLICIT"
    return next((name for name, own in METRICS.items() if own == rule), "EXPLICIT")


def _limits(instance: Instance) -> Iterator[str]:
    if instance.max_vehicles is not None:
        yield f"VEHICLES : {instance.max_vehicles}"
    if instance.max_length is not None:
        yield f"DISTANCE : {plain(instance.max_length + instance.vehicle_cost)}"
        if len(times := set(instance.service_times[1:].tolist())) == 1 and times != {0}:
            yield f"SERVICE_TIME : {plain(times.pop())}"


def _matrix_rows(instance: Instance) -> Iterator[np.ndarray]:
    heads = np.arange(len(instance.demands))
    for tail in heads:
        at_depot = (heads == 0) != (tail == 0)
        yield (
            instance._distances.many(np.full_like(heads, tail), heads)
            + at_depot * instance.vehicle_cost / 2
        )


def _section(title: str, rows: np.ndarray) -> list[str]:
    return [title, *(f"{node} {_words(row)}" for node, row in enumerate(rows, 1))]


def _words(row: np.ndarray) -> str:
    return " ".join(map(str, (row if (row % 1).any() else row.astype(np.int64)).tolist()))
