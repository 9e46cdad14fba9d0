"""Heuristic pricing: new routes of negative reduced cost, made from routes that are nearly so."""

from typing import NamedTuple

import numpy as np

from cvrp.compiled import kernel
from cvrp_kernels.random_stream import below
from cvrp_search.engine.solution.problem_data import ProblemData, arc

# A route is a row of this many customers, filled up with zeros. Longer routes are not made.
WIDTH = 16


class Part(NamedTuple):
    """The depot and some customers, numbered in the order of their demands."""

    distances: np.ndarray
    demands: np.ndarray
    service_times: np.ndarray
    capacity: int
    max_length: float


def part_of(data: ProblemData, nodes: np.ndarray) -> Part:
    """The data of these ``nodes``, which start with the depot and are sorted by demand."""
    _fill_distances(data, nodes, distances := np.empty((len(nodes), len(nodes))))
    service = data.service_times[nodes]
    return Part(distances, data.demands[nodes], service, data.capacity, data.max_length)


@kernel(allocates=False)
def _fill_distances(data: ProblemData, nodes: np.ndarray, distances: np.ndarray) -> None:
    for i in range(len(nodes)):
        for j in range(len(nodes)):
            distances[i, j] = arc(data, nodes[i], nodes[j])


def lengths(part: Part, routes: np.ndarray) -> np.ndarray:
    """The distance of each row of ``routes``."""
    paths = np.pad(routes, [(0, 0), (1, 1)])
    arcs = part.distances[paths[:, :-1], paths[:, 1:]]
    return np.asarray(arcs.sum(axis=1, where=(paths[:, :-1] > 0) | (paths[:, 1:] > 0)))


@kernel(allocates=False)
def vary_routes(
    part: Part, prices: np.ndarray, seeds: np.ndarray, stream: np.ndarray, found: np.ndarray
) -> int:
    """Take one or two customers out of each seed route, and fill it greedily with others.

    A customer is worth its entry of ``prices``. The routes go into ``found``; returns their number.
    """
    count = 0
    for seed in range(len(seeds)):
        size = 0
        while size < WIDTH and seeds[seed, size]:
            size += 1
        for variant in range(-1, size * (1 + (size > 2))):
            if count == len(found):
                return count
            first = variant % size if variant >= 0 else -1
            second = below(stream, size) if variant >= size else -1
            kept = 0
            for k in range(WIDTH):
                found[count, k] = 0
                if k < size and k != first and k != second:
                    found[count, kept] = seeds[seed, k]
                    kept += 1
            count += _fill(part, prices, found[count], kept, seeds[seed])
    return count


@kernel(allocates=False)
def _fill(part: Part, prices: np.ndarray, route: np.ndarray, size: int, seed: np.ndarray) -> bool:
    """Insert the customer that lowers the reduced cost most, again and again, but none of ``seed``.

    Returns whether the route is then feasible, and has a negative reduced cost.
    """
    distances, room, last = part.distances, part.capacity, 0
    length, reduced = 0.0, 0.0
    for k in range(size + 1):
        stop = route[k] if k < size else 0
        length += distances[last, stop] + part.service_times[stop]
        reduced += distances[last, stop] - prices[stop]
        room, last = room - part.demands[stop], stop
    while size < WIDTH:
        best, chosen, position, added = 0.0, 0, 0, 0.0
        for customer in range(1, len(prices)):
            if part.demands[customer] > room:
                break
            tail = 0
            for k in range(size + 1 if -prices[customer] < best else 0):
                head = route[k] if k < size else 0
                detour = (
                    distances[tail, customer] + distances[customer, head] - distances[tail, head]
                )
                if detour - prices[customer] < best:
                    is_new = length + detour + part.service_times[customer] <= part.max_length
                    for other in range(WIDTH):
                        is_new &= (route[other] != customer) & (seed[other] != customer)
                    if is_new:
                        best, chosen, position = detour - prices[customer], customer, k
                        added = detour + part.service_times[customer]
                tail = head
        if not chosen:
            break
        for k in range(size, position, -1):
            route[k] = route[k - 1]
        route[position], size = chosen, size + 1
        room, length, reduced = room - part.demands[chosen], length + added, reduced + best
    return reduced < -1e-6 * length and length <= part.max_length
