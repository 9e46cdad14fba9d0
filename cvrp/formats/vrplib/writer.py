"""Writing an instance as a VRPLIB file, with the depots first."""

import re
from collections.abc import Iterator

import numpy as np

from cvrp.errors import InputError
from cvrp.formats.vrplib import rich_sections as rich
from cvrp.formats.vrplib.rich_sections import section, words
from cvrp.formats.vrplib.writable import DIALECT_FEATURES, unwritable
from cvrp.model.distances import METRICS, rounding_rule
from cvrp.model.instance import Instance
from cvrp.notation.numbers import plain

# A matrix of this many nodes takes about 400 MB as text.
_MOST_COMPUTED_NODES = 5000
_FRACTION = re.compile(r"\.\d|e-")
# PyVRP's reader takes any line with one of these for a keyword.
_KEYWORD = re.compile("EOF|_SECTION")


def format_vrplib(instance: Instance, comment: str, as_matrix: bool = False) -> str:
    """Distances for which the format has no ``EDGE_WEIGHT_TYPE`` are written as a matrix.

    So are a plain instance's open routes and cost for each vehicle, which any solver then honours.
    """
    if fault := unwritable(instance):
        raise InputError(fault)
    order = rich.file_order(instance)
    metric, nodes, closed = _metric(instance), len(order), instance.closed_roads
    if is_rich := bool(instance.features & DIALECT_FEATURES):
        headers, sections = [*rich.rich_headers(instance)], [*rich.rich_sections(instance)]
        if (banned := rich.backhaul_bans(instance)) is not None:
            closed = banned if closed is None else closed | banned
        as_matrix = as_matrix or not _pyvrp_computes(metric, instance, headers + sections)
    else:
        headers, sections = [*_limits(instance)], [*_plain_sections(instance)]
        as_matrix = as_matrix or instance.open_routes or instance.vehicle_cost > 0
    if as_matrix or closed is not None:
        metric = "EXPLICIT"
    kind = "CVRP" if instance.symmetric else "ACVRP"
    if metric == "EXPLICIT" and instance.matrix is None and nodes > _MOST_COMPUTED_NODES:
        raise InputError(
            "a VRPLIB file needs a matrix for these distances, and cvrp writes one for at most "
            f"{_MOST_COMPUTED_NODES:,} nodes"
        )
    name = re.sub(r"[^A-Za-z0-9._-]+", "_", instance.name) or "instance"
    lines = [
        f"NAME : {_KEYWORD.sub(lambda found: found[0].lower(), name)}",
        f"COMMENT : {comment}",
        f"TYPE : {rich.problem_type(instance) if is_rich else kind}",
        f"DIMENSION : {nodes}",
        f"EDGE_WEIGHT_TYPE : {metric}",
        *["EDGE_WEIGHT_FORMAT : FULL_MATRIX"] * (metric == "EXPLICIT"),
        *headers,
    ]
    if instance.coordinates is not None:
        lines += section("NODE_COORD_SECTION", instance.coordinates[order])
    if metric == "EXPLICIT":
        matrix = _matrix(instance, closed, 0 if is_rich else instance.vehicle_cost)
        lines += ["EDGE_WEIGHT_SECTION", *(words(matrix[tail, order]) for tail in order)]
    return "\n".join([*lines, *sections, "EOF\n"])


def _metric(instance: Instance) -> str:
    """The type that has this instance's formula and rounding."""
    rule = (METRICS[instance.metric][0], rounding_rule(instance.metric, instance.rounding))
    if instance.metric in ("EXPLICIT", "GREAT_CIRCLE"):
        return "EXPLICIT"
    name = next((name for name, own in METRICS.items() if own == rule), "EXPLICIT")
    return "EXPLICIT" if name == "FLOOR_2D" else name  # It is not TSPLIB's, so few solvers read it.


def _pyvrp_computes(metric: str, instance: Instance, lines: list[str]) -> bool:
    """Whether PyVRP's reader gets the instance's distances from this ``EDGE_WEIGHT_TYPE``.

    It multiplies those of ``EXACT_2D`` by 1,000, and lacks most other types. It rounds those of
    ``EUC_2D`` only together with all other numbers, and halves to the even side.
    """
    if metric != "EUC_2D":
        return metric == "CEIL_2D"
    assert instance.coordinates is not None
    is_whole = not ((instance.coordinates % 1).any() or any(map(_FRACTION.search, lines)))
    # Where a matrix would be too large, the type's usual meaning must do.
    return is_whole or len(instance.coordinates) > _MOST_COMPUTED_NODES


def _limits(instance: Instance) -> Iterator[str]:
    yield f"CAPACITY : {instance.capacity}"
    if instance.max_vehicles is not None:
        yield f"VEHICLES : {instance.max_vehicles}"
    if instance.max_length is not None:
        yield f"DISTANCE : {plain(instance.max_length + instance.vehicle_cost)}"
        if len(times := set(instance.service_times[1:].tolist())) == 1 and times != {0}:
            yield f"SERVICE_TIME : {plain(times.pop())}"


def _plain_sections(instance: Instance) -> Iterator[str]:
    yield from section("DEMAND_SECTION", instance.demands[:, None])
    if instance.max_length is not None and len(set(instance.service_times[1:].tolist())) > 1:
        yield from section("SERVICE_TIME_SECTION", instance.service_times[:, None])
    yield from ["DEPOT_SECTION", "1", "-1"]


def _matrix(instance: Instance, closed: np.ndarray | None, vehicle_cost: float) -> np.ndarray:
    """The distances by place, with half of ``vehicle_cost`` on each arc at the depot."""
    heads = np.arange(instance._distances.places)
    matrix = np.empty((len(heads), len(heads)))
    for tail in heads:
        matrix[tail] = instance._distances.many(np.full_like(heads, tail), heads)
    matrix[0, 1:] += vehicle_cost / 2
    matrix[1:, 0] += vehicle_cost / 2
    np.fill_diagonal(matrix, 0)
    if closed is not None:
        matrix[closed] = _closed_length(instance, matrix.max(where=~closed, initial=0))
    return matrix


def _closed_length(instance: Instance, longest: float) -> float:
    """A number such as 99999, whose cost is above that of any solution on open roads."""
    vehicles, prizes = instance.general.vehicles, instance.general.prizes
    rates = vehicles["distance_cost"]
    most = len(prizes) * (2 * longest * rates.max() + vehicles["fixed_cost"].max())
    most = (most + prizes[prizes < np.inf].sum()) / rates.min()
    return float("9" * max(5, len(f"{most + 1:.0f}")))
