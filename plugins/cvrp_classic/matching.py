"""Matching-based savings (Desrochers and Verhoog, 1989; Altinkemer and Gavish, 1991)."""

from dataclasses import dataclass, field

import numpy as np

from cvrp import Context, Instance
from cvrp_kernels.matrix import full_matrix
from cvrp_kernels.route_search import short_path
from cvrp_kernels.toy import toy_instance

_MOST_CUSTOMERS = 1500
# After this share of the time limit, routes are paired greedily instead of by a matching.
_TIME_SHARE = 0.7


@dataclass(frozen=True)
class MatchingSavings:
    """Pair all routes so that the total saving is greatest, merge the best pairs, and repeat.

    From Desrochers and Verhoog (1989), who merge one pair in each round, and Altinkemer and
    Gavish (1991), who merge several. They price a merger by a travelling-salesman tour. Ours
    prices the best join of two ends, shortens the merged route by 2-opt and Or-opt, and
    solves the matching's relaxation to an assignment. Late in its time it pairs greedily.

    Parameters
    ----------
    share
        The share of the matched pairs that a round merges; at least one is.
    """

    share: float = field(default=0.1, metadata={"range": (0.01, 1.0), "log": True})

    def __post_init__(self) -> None:
        if not 0 <= self.share <= 1:
            raise ValueError("share must lie between 0 and 1")

    def unsupported(self, instance: Instance) -> str | None:
        if instance.num_customers > _MOST_CUSTOMERS:
            return f"its time is cubic, so it takes at most {_MOST_CUSTOMERS:,} customers"
        return None

    def warm_up(self) -> None:
        self.construct(toy_instance(), Context())

    def construct(self, instance: Instance, context: Context) -> list[list[int]]:
        matrix, deadline = full_matrix(instance), (1 - _TIME_SHARE) * context.seconds_left
        routes = [[customer] for customer in range(1, instance.num_customers + 1)]
        while len(routes) > 1:
            savings = _savings(instance, matrix, routes)
            late = context.seconds_left < deadline or context.seconds_left == 0
            if not (pairs := _matched_pairs(savings, late)):
                break
            for p, q in pairs if late else pairs[: max(1, int(self.share * len(pairs)))]:
                joined = _join(matrix, routes[p], routes[q], instance.symmetric)
                routes[p] = short_path(instance.problem, joined, context)[1:-1].tolist()
                routes[q] = []
            routes = [route for route in routes if route]
        return routes


def _savings(instance: Instance, matrix: np.ndarray, routes: list[list[int]]) -> np.ndarray:
    """For each pair of routes, the saving of their best join, or 0 if they do not fit together."""
    problem = instance.problem
    firsts, lasts = np.array([(route[0], route[-1]) for route in routes]).T
    ends = [(lasts, firsts)] + [(lasts, lasts), (firsts, firsts)] * instance.symmetric
    savings = np.max([matrix[i, :1] + matrix[0, j] - matrix[i][:, j] for i, j in ends], axis=0)
    savings = np.maximum(savings, savings.T)
    loads = np.array([problem.demands[route].sum() for route in routes])
    fits = (loads[:, None] + loads <= problem.capacity) & ~np.eye(len(routes), dtype=bool)
    if instance.max_length is not None:
        lengths = np.array([_length(matrix, r) + problem.service_times[r].sum() for r in routes])
        fits &= lengths[:, None] + lengths - savings <= problem.max_length
    return np.where(fits, np.maximum(savings, 0), 0)


def _matched_pairs(savings: np.ndarray, greedily: bool) -> list[tuple[int, int]]:
    """Disjoint pairs of routes to merge, sorted by falling saving.

    They come from an assignment problem. Of a cycle of more than two routes, the best arcs are
    taken.
    """
    from scipy.optimize import linear_sum_assignment

    partners = savings.argmax(1) if greedily else linear_sum_assignment(savings, maximize=True)[1]
    gains, pairs, taken = savings[np.arange(len(savings)), partners], [], set[int]()
    for p in np.argsort(-gains, kind="stable")[: np.count_nonzero(gains)].tolist():
        if taken.isdisjoint(pair := (p, int(partners[p]))):
            pairs.append(pair)
            taken.update(pair)
    return pairs


def _join(matrix: np.ndarray, one: list[int], other: list[int], symmetric: bool) -> list[int]:
    """The shortest way to concatenate two routes.

    If distances are symmetric, one may be reversed.
    """
    ways = [one + other, other + one] + [one + other[::-1], one[::-1] + other] * symmetric
    return min(ways, key=lambda route: _length(matrix, route))


def _length(matrix: np.ndarray, route: list[int]) -> float:
    return matrix[[0, *route], [*route, 0]].sum()
