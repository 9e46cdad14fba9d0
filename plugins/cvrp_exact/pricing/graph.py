"""The graph on which one vehicle type's paths grow, and how a path spends its resources.

The *main* resource orders the labels, and halves the search. A path's *level* is how much of it
is spent when the path leaves its last node. The path's *sides* are its sums of the other resources.
With windows and a shift, two more sides follow (Tilk and Irnich, 2017): the least duration so far,
and the negative of the latest start.
"""

from typing import NamedTuple

import numpy as np

from cvrp.compiled import inlined
from cvrp_exact.model.problem import Clock
from cvrp_exact.model.resources import Resource
from cvrp_exact.pricing.ng_routes import Neighbourhoods

_HUGE = 2**60


class Graph(NamedTuple):
    """The resources for the paths of one direction. Arcs are indexed by head, and then by tail."""

    limit: int
    uses: np.ndarray  # What an arc adds to the level, with the stay at its head.
    least_uses: np.ndarray  # For each head, among the arcs that a route may use.
    most_uses: np.ndarray
    stays: np.ndarray
    lowest: np.ndarray  # For each node, the range of the level.
    highest: np.ndarray
    side_uses: np.ndarray  # [head, tail, side]. Half of a stay is on each of its two arcs.
    side_limits: np.ndarray  # [node, side]. At the depot, they are those of a whole route.
    first_sides: np.ndarray
    has_shift: bool
    near: Neighbourhoods


def graphs_of(
    main: Resource,
    sides: list[Resource],
    shift: Clock | None,
    arcs: np.ndarray,
    near: Neighbourhoods,
) -> tuple[Graph, Graph]:
    """The forward and the backward graph. They are one object if the two directions are alike."""
    forward = _graph(main, sides, shift, arcs, near)
    shift = shift and shift._replace(last_start=main.limit)
    backward = _graph(main.reversed(), [own.reversed() for own in sides], shift, arcs.T, near)
    is_alike = all(map(np.array_equal, forward[:-1], backward[:-1]))  # type: ignore[arg-type]
    return forward, forward if is_alike else backward


def _graph(
    main: Resource,
    sides: list[Resource],
    shift: Clock | None,
    arcs: np.ndarray,
    near: Neighbourhoods,
) -> Graph:
    main, nodes = main.narrowed(arcs), len(arcs)
    uses = np.where(arcs, main.drives + main.stays, main.limit + 1).T
    side_uses = np.zeros((nodes, nodes, len(sides)))
    limits, first = [], [0.0] * len(sides)
    for column, side in enumerate(own.narrowed(arcs) for own in sides):
        side_uses[:, :, column] = 2 * side.drives.T + side.stays[:, None] + side.stays
        limits.append(2 * side.closes + side.stays)
    if shift:
        without_windows = Resource(
            main.drives, main.stays, np.zeros(nodes), np.full(nodes, shift.shift), shift.shift
        )
        limits += [without_windows.narrowed(arcs).closes + main.stays, np.full(nodes, _HUGE)]
        first += [0, -shift.last_start]
    return Graph(
        limit=int(main.limit),
        uses=_whole(uses),
        least_uses=_whole(uses.min(axis=1)),
        most_uses=_whole((uses * arcs.T).max(axis=1)),
        stays=_whole(main.stays),
        lowest=_whole(main.opens + main.stays),
        highest=_whole(main.closes + main.stays),
        side_uses=_whole(side_uses),
        side_limits=_whole(np.reshape(limits, (-1, nodes)).T),
        first_sides=_whole(first),
        has_shift=shift is not None,
        near=near,
    )


def _whole(amounts: object) -> np.ndarray:
    return np.ascontiguousarray(np.clip(np.asarray(amounts, float), -_HUGE, _HUGE), np.int64)


@inlined
def level_at(graph: Graph, level: int, tail: int, head: int) -> int:
    """The level of a path once it has gone from ``tail`` to ``head``."""
    return max(level + graph.uses[head, tail], graph.lowest[head])


@inlined
def spend(graph: Graph, before: np.ndarray, tail: int, head: int, after: np.ndarray) -> bool:
    """Write into ``after`` a path's sides at ``head``, and say if they are within their limits."""
    for side in range(graph.side_uses.shape[2]):
        after[side] = before[side] + graph.side_uses[head, tail, side]
    if graph.has_shift:
        busy, early = before[-2] + graph.uses[head, tail], before[-1]
        after[-2] = max(busy, early + graph.lowest[head])
        after[-1] = max(early, busy - graph.highest[head])
    fits = True
    for side in range(len(after)):
        fits &= after[side] <= graph.side_limits[head, side]
    return fits


@inlined
def drive(graph: Graph, tail: int, head: int) -> int:
    """The main resource between leaving ``tail`` and reaching ``head``."""
    return graph.uses[head, tail] - graph.stays[head]


@inlined
def sides_fit(graph: Graph, first: np.ndarray, tail: int, head: int, second: np.ndarray) -> bool:
    """Whether the sides of a path, of an arc and of a path from the other end make a route."""
    fits = True
    for side in range(graph.side_uses.shape[2]):
        total = first[side] + graph.side_uses[head, tail, side] + second[side]
        fits &= total <= graph.side_limits[0, side]
    if graph.has_shift:
        busy = first[-2] + drive(graph, tail, head) + second[-2]
        fits &= max(busy, graph.limit + first[-1] + second[-1]) <= graph.side_limits[0, -2]
    return fits


@inlined
def fits(graph: Graph, stops: np.ndarray, sides: np.ndarray) -> bool:
    """Whether a route, padded with 0, keeps every limit. ``sides`` is overwritten."""
    level, is_within = 0, True
    for side in range(len(sides)):
        sides[side] = graph.first_sides[side]
    for place in range(len(stops)):
        tail, head = stops[place - 1], stops[place]
        level = level_at(graph, level, tail, head)
        is_within &= spend(graph, sides, tail, head, sides) and level <= graph.highest[head]
        if head == 0 or not is_within:
            break
    return is_within
