"""Many routes as one table: each row has a route's customers, padded with at least one 0."""

from collections.abc import Sequence

import numpy as np


def as_table(routes: Sequence[Sequence[int]]) -> np.ndarray:
    """Put routes into a table, one in each row."""
    table = np.zeros((len(routes), max(map(len, routes), default=0) + 1), np.int16)
    for line, route in zip(table, routes, strict=True):
        line[: len(route)] = route
    return table


def stacked(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """One table with the routes of two tables, which may differ in width."""
    table = np.zeros((len(first) + len(second), max(first.shape[1], second.shape[1])), np.int16)
    table[: len(first), : first.shape[1]] = first
    table[len(first) :, : second.shape[1]] = second
    return table


def flows(routes: np.ndarray, values: np.ndarray, nodes: int) -> np.ndarray:
    """The flow on each edge, both directions summed, if each route is used by its share in
    ``values``.
    """
    total = np.zeros((nodes, nodes))
    np.add.at(total, (np.roll(routes, 1, axis=1), routes), values[:, None])
    total[0, 0] = 0
    return total + total.T


def lengths(routes: np.ndarray, arcs: np.ndarray) -> np.ndarray:
    """The sum of ``arcs`` along each route of a table, from the depot and back."""
    tails = np.roll(routes, 1, axis=1)
    return np.where(tails | routes, arcs[tails, routes], 0).sum(axis=1)
