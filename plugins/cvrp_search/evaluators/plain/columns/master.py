"""The linear relaxation of covering some customers by routes, which grows by column generation."""

import numpy as np

from cvrp_kernels.highs import Highs
from cvrp_kernels.random_stream import new_stream
from cvrp_search import fitted
from cvrp_search.evaluators.plain.columns.pricing import WIDTH, Part, lengths, vary_routes

_PRIMAL, _DUAL = 4, 1  # HiGHS's codes of its simplex methods.


class Master:
    """A column for each known route, and a row that covers each customer.

    Attributes
    ----------
    routes
        A row for each column, as ``pricing`` lays them out.
    shares
        Each column's value in the latest solution.
    is_open
        For each node, whether it is a customer that no fixed route serves.
    """

    def __init__(self, part: Part, routes: np.ndarray, rng: np.random.Generator) -> None:
        self._part, self._stream, nodes = part, new_stream(rng), len(part.demands)
        # A set of customers is identified by the sum of their random keys.
        self._keys, self._known = np.r_[0, rng.integers(2**58, size=nodes - 1)], dict[int, float]()
        self._found = np.zeros((40 * nodes, WIDTH), np.int64)
        self._unit = float(part.distances[0].mean()) or 1.0  # HiGHS's tolerances are absolute.
        self._highs, empty = Highs(presolve="off"), np.zeros(0, np.int32)
        ones, starts = np.ones(nodes - 1), np.zeros(nodes - 1, np.int32)
        self._highs.addRows(nodes - 1, ones, ones * np.inf, 0, starts, empty, np.zeros(0))
        self.routes, self.is_open = np.zeros((0, WIDTH), np.int64), np.arange(nodes) > 0
        self._is_usable = np.zeros(0, np.bool_)
        alone = np.pad(np.arange(1, nodes)[:, None], [(0, 0), (0, WIDTH - 1)])
        self._add(np.r_[routes, alone])
        self._solve(_PRIMAL)

    def generate(self, guess: np.ndarray | float = 0.0, weight: float = 0.0) -> int:
        """Add the routes that pricing finds, solve again, and return how many there were.

        Pricing uses (1 - weight) * the dual values + weight * ``guess``.
        """
        prices = np.where(self.is_open, (1 - weight) * self._duals + weight * guess, -np.inf)
        prices[0], usable = 0.0, np.flatnonzero(self._is_usable)
        ranked = usable[np.argsort((self._reduced - self.shares)[usable], kind="stable")]
        seeds = self.routes[ranked[: int(fitted.SEEDS_PER_CUSTOMER * self.is_open.sum())]]
        found = self._found[: vary_routes(self._part, prices, seeds, self._stream, self._found)]
        reduced = lengths(self._part, found) - prices[found].sum(axis=1)
        if count := self._add(found[np.argsort(reduced, kind="stable")], most=len(prices)):
            self._solve(_PRIMAL)
        return count

    def fix(self, least: int) -> list[np.ndarray]:
        """Fix the ``least`` routes with the largest shares, and all with a share near 1."""
        fixed: list[np.ndarray] = []
        shares = np.where(self._is_usable, self.shares, 0.0)
        for column in np.argsort(-shares, kind="stable").tolist():
            if shares[column] < (1e-6 if len(fixed) < least else fitted.NEARLY_WHOLE):
                break
            route = self.routes[column][self.routes[column] > 0]
            if self.is_open[route].all():
                self.is_open[route] = False
                fixed.append(route)
        rows = (np.concatenate(fixed) - 1).astype(np.int32) if fixed else np.zeros(0, np.int32)
        self._highs.changeRowsBounds(
            len(rows), rows, np.zeros(len(rows)), np.full(len(rows), np.inf)
        )
        clashes = self._is_usable & ((self.routes > 0) & ~self.is_open[self.routes]).any(axis=1)
        columns, self._is_usable = (
            np.flatnonzero(clashes).astype(np.int32),
            self._is_usable & ~clashes,
        )
        self._highs.changeColsBounds(len(columns), columns, *np.zeros((2, len(columns))))
        self._solve(_DUAL)
        return fixed

    def _add(self, routes: np.ndarray, most: int | None = None) -> int:
        """Add the first ``most`` routes that are shorter than any known one of their customers."""
        costs, new = lengths(self._part, routes), list[int]()
        keys = self._keys[routes].sum(axis=1).tolist()
        for row, (key, cost) in enumerate(zip(keys, costs.tolist(), strict=True)):
            if cost < self._known.get(key, np.inf) * (1 - 1e-9) and len(new) != most:
                self._known[key] = cost
                new.append(row)
        routes, count = routes[new], len(new)
        rows = (routes[routes > 0] - 1).astype(np.int32)
        starts = np.r_[0, (routes > 0).sum(axis=1).cumsum()][:-1].astype(np.int32)
        bounds = np.zeros(count), np.full(count, np.inf)
        self._highs.addCols(
            count, costs[new] / self._unit, *bounds, len(rows), starts, rows, np.ones(len(rows))
        )
        self.routes = np.r_[self.routes, routes]
        self._is_usable = np.r_[self._is_usable, np.ones(count, np.bool_)]
        return count

    def _solve(self, method: int) -> None:
        self._highs.set_options(simplex_strategy=method)
        self._highs.run()
        solution = self._highs.getSolution()
        self.shares, self._reduced = np.array(solution.col_value), np.array(solution.col_dual)
        self._duals = np.r_[0.0, solution.row_dual] * self._unit
