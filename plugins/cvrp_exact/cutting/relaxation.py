"""The linear relaxation of the two-index model (Laporte, Nobert and Desrochers, 1985).

There is a column for each edge, or for each arc on one-way distances. The first rows fix each
node's degree. Every further row counts the edges inside a set S of customers, which is a mask over
the nodes. Its limit, |S| less the vehicles that S needs, is the rounded capacity cut.

A large set is written by its outside, which keeps its row sparse. Given the degrees, the edges
inside S number those outside it, less half of the depot's, plus a constant.
"""

import math
from collections.abc import Callable, Mapping

import numpy as np

from cvrp_exact.model.two_index import Model, OutOfTimeError, RouteDuals
from cvrp_kernels.highs import Highs, HighsError, Outcome

# The time limit is checked after each this many simplex iterations.
_SLICE = 300
# A cut is removed after it has been slack in this many consecutive rounds.
_SLACK_ROUNDS = 3
# The relative rounding error allowed for in a sum, which matters where huge duals cancel.
_ROUND_OFF = 1e-14

# The bounds that branching has put on rows, by the bytes of their masks.
Limits = Mapping[bytes, tuple[float, float]]


class Relaxation:
    """The linear program, of which HiGHS holds only the columns and cuts that are needed.

    Attributes
    ----------
    upper
        How often each edge may be used: twice to the depot and back, and never if it is ruled out.
    held
        Which edges have a column.
    masks
        The sets that have a row.
    """

    def __init__(self, model: Model, unit: float, expired: Callable[[], bool]) -> None:
        self._model, self._unit, self._expired = model, unit, expired
        nodes, demands = len(model.demands), model.demands
        fits = (demands[:, None] + demands <= model.capacity) & ~np.eye(nodes, dtype=bool)
        fits &= model.costs < np.inf
        self.upper = (np.triu(fits) if model.symmetric else fits).astype(float)
        self.upper[0] *= 1 + model.symmetric
        self.held = np.zeros((nodes, nodes), bool)
        self._tails = self._heads = np.empty(0, np.int64)

        degrees = np.ones((nodes, 2))
        degrees[0] = model.vehicles(np.ones(nodes, bool)), model.most_vehicles
        self._bounds = 2 * degrees if model.symmetric else np.tile(degrees, (2, 1))
        self._degree_rows = len(self._bounds)
        self.masks, self._ages = np.empty((0, nodes), bool), np.empty(0, np.int64)
        self._rows: dict[bytes, int] = {}
        self._limits: Limits = {}

        self._highs = Highs(presolve="off", solver="simplex")
        self._highs.addRows(*self._sized(self._bounds), *packed(np.empty((self._degree_rows, 0))))

    def add_edges(self, chosen: np.ndarray) -> None:
        """Add a column for each edge in the mask ``chosen`` that has none and is not ruled out."""
        tails, heads = np.nonzero(chosen & ~self.held & (self.upper > 0))
        entries = np.zeros((len(tails), self._degree_rows), bool)
        entries[np.arange(len(tails)), tails] = True
        entries[np.arange(len(tails)), heads + self._degree_rows - len(self.held)] = True
        entries = np.c_[entries, _entries(self.masks, tails, heads).T]
        costs, upper = self._model.costs[tails, heads] / self._unit, self.upper[tails, heads]
        self._highs.addCols(len(tails), costs, np.zeros(len(tails)), upper, *packed(entries))
        self.held[tails, heads] = True
        self._tails, self._heads = np.r_[self._tails, tails], np.r_[self._heads, heads]

    def rule_out(self, edges: np.ndarray) -> None:
        """Delete the columns of the edges in a mask, and never add them again."""
        gone = edges[self._tails, self._heads]
        self._highs.deleteCols(int(gone.sum()), np.flatnonzero(gone).astype(np.int32))
        self._tails, self._heads = self._tails[~gone], self._heads[~gone]
        self.upper[edges], self.held[edges] = 0, False

    def add_cuts(self, masks: np.ndarray) -> int:
        """Add a capacity cut for each of the distinct sets that has no row yet; return how many."""
        masks = masks[[mask.tobytes() not in self._rows for mask in masks]]
        if len(masks):
            bounds = np.array([self._row_bounds(mask) for mask in masks])
            entries = _entries(masks, self._tails, self._heads)
            self._highs.addRows(*self._sized(bounds), *packed(entries))
            self._rows |= {mask.tobytes(): len(self._bounds) + k for k, mask in enumerate(masks)}
            self.masks = np.concatenate([self.masks, masks])
            self._bounds = np.concatenate([self._bounds, bounds])
            self._ages = np.concatenate([self._ages, np.zeros(len(masks), np.int64)])
        return len(masks)

    def drop_slack_cuts(self) -> None:
        """Remove the cuts that have long been slack. Call it directly after a solve."""
        inside = np.array(self._highs.getSolution().row_value[self._degree_rows :])
        slack = inside < self._bounds[self._degree_rows :, 1] - 1e-6
        slack[[self._rows[key] - self._degree_rows for key in self._limits]] = False
        self._ages = (self._ages + 1) * slack
        if (old := self._ages >= _SLACK_ROUNDS).sum() > len(old) // 8:
            rows = np.flatnonzero(old).astype(np.int32) + self._degree_rows
            self._highs.deleteRows(len(rows), rows)
            self._bounds = np.delete(self._bounds, rows, axis=0)
            self.masks, self._ages = self.masks[~old], self._ages[~old]
            self._rows = {m.tobytes(): self._degree_rows + k for k, m in enumerate(self.masks)}

    def restrict(self, limits: Limits) -> None:
        """Replace the branching bounds on the rows by ``limits``."""
        for key in [*(key for key in self._limits if key not in limits), *limits]:
            if limits.get(key) != self._limits.get(key):
                mask = np.frombuffer(key, bool)
                self.add_cuts(mask[None])
                bounds = self._row_bounds(mask, *limits.get(key, ()))
                self._bounds[self._rows[key]] = bounds
                self._highs.changeRowBounds(self._rows[key], *bounds)
        self._limits = limits

    def solve(self) -> bool:
        """Solve from the last basis. Returns False if the present columns allow no solution."""
        try:
            return self._run_to_end() == Outcome.OPTIMAL
        except HighsError:
            self._highs.clearSolver()  # A fresh start may avoid the numerical trouble.
            return self._run_to_end() == Outcome.OPTIMAL

    def probe(self, limits: Limits, iterations: int) -> float:
        """Estimate the bound under other limits, to choose a branch. The value is no valid bound.

        It is minus infinity if HiGHS fails, so that another branch is preferred.
        """
        self.restrict(limits)
        try:
            if self._run(iterations) == Outcome.INFEASIBLE:
                return math.inf
        except HighsError:
            return -math.inf
        return self._highs.getObjectiveValue() * self._unit

    def flows(self) -> np.ndarray:
        """The solution's flow on each edge, as a symmetric matrix that sums both directions."""
        flows = np.zeros(self.held.shape)
        flows[self._tails, self._heads] = self._highs.getSolution().col_value
        return flows + flows.T

    def bound(self) -> tuple[float, np.ndarray]:
        """The Lagrangian bound of the current dual values, and each edge's reduced cost.

        The bound is valid for any dual values, so missing columns and HiGHS's tolerances cannot
        make it wrong.
        """
        (duals, sides), nodes = self._duals(), len(self.held)
        degrees, cuts = duals[: self._degree_rows], duals[self._degree_rows :]
        written, cuts = _written(self.masks[cuts != 0]).astype(float), cuts[cuts != 0]
        reduced = self._model.costs - degrees[:nodes, None] - degrees[-nodes:]
        reduced -= (written.T * cuts) @ written
        reduced[0] += cuts @ written[:, 0] / 2
        reduced[:, 0] += cuts @ written[:, 0] / 2
        noise = _ROUND_OFF * np.abs(duals) @ (1 + np.abs(sides))
        return float(duals @ sides + (np.minimum(reduced, 0) * self.upper).sum() - noise), reduced

    def route_duals(self) -> RouteDuals:
        """The root's dual values, restated for the model that has a column for each route."""
        duals, nodes = self._duals()[0], len(self.held)
        degrees, cuts = duals[: self._degree_rows], duals[self._degree_rows :]
        # The two ends of an edge share the dual value of its upper bound.
        at_upper = np.minimum(self.bound()[1], 0) * self.upper
        at_upper += at_upper.T
        visits = degrees[:nodes] + degrees[-nodes:] + cuts @ _written(self.masks)
        visits += (at_upper.sum(axis=0) + at_upper[0]) / 2
        per_route = degrees[0] + degrees[-nodes]
        return RouteDuals(visits[1:], per_route, self.masks[cuts != 0], -cuts[cuts != 0])

    def _duals(self) -> tuple[np.ndarray, np.ndarray]:
        """Each row's dual value, and the row's lower or upper bound to which that value belongs."""
        duals = np.array(self._highs.getSolution().row_dual) * self._unit
        sides = np.where(duals > 0, self._bounds[:, 0], self._bounds[:, 1])
        duals[np.isinf(sides)] = sides[np.isinf(sides)] = 0
        return duals, sides

    def _run_to_end(self) -> Outcome:
        while (outcome := self._run(_SLICE)) == Outcome.LIMIT:
            pass
        return outcome

    def _run(self, iterations: int) -> Outcome:
        if self._expired():
            raise OutOfTimeError
        self._highs.set_options(simplex_iteration_limit=iterations)
        return self._highs.run()

    def _row_bounds(
        self, mask: np.ndarray, low: float = -math.inf, high: float = math.inf
    ) -> tuple[float, float]:
        """The bounds of a set's row, from its capacity cut and limits on the edges inside it."""
        size = int(mask.sum())
        shift = max(0, 2 * size - (len(mask) - 1))
        return low - shift, min(high, size - self._model.vehicles(mask)) - shift

    @staticmethod
    def _sized(bounds: np.ndarray) -> tuple[int, np.ndarray, np.ndarray]:
        return len(bounds), bounds[:, 0].copy(), bounds[:, 1].copy()


def _written(masks: np.ndarray) -> np.ndarray:
    """The sets as their rows state them: a set of over half the customers by its complement."""
    return masks ^ (2 * masks.sum(axis=1) >= masks.shape[1])[:, None]


def _entries(masks: np.ndarray, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
    """The coefficients of some edges in the rows of some sets."""
    written = _written(masks)
    entries = (written[:, tails] & written[:, heads]).astype(np.float32)
    entries[np.ix_(written[:, 0], (tails == 0) | (heads == 0))] -= 0.5
    return entries


def packed(entries: np.ndarray) -> tuple[int, np.ndarray, np.ndarray, np.ndarray]:
    """The rows of a dense table in the compressed sparse form that HiGHS takes."""
    lines, places = np.nonzero(entries)
    starts = np.searchsorted(lines, np.arange(len(entries)))
    values = entries[lines, places].astype(float)
    return len(places), starts.astype(np.int32), places.astype(np.int32), values
