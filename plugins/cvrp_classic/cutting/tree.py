"""The search tree: best bound first, with strong branching on sets (Lysgaard et al., 2004)."""

import heapq
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count

import numpy as np

from cvrp import Context
from cvrp_classic.cutting.relaxation import Limits, Model, OutOfTimeError, Relaxation
from cvrp_classic.cutting.separation import branching_sets, violated_sets
from cvrp_kernels.random_stream import new_stream

# The first columns join each node to this many of its nearest.
_NEAREST = 8
# With more edges left than this, no tree could end, and the search stops at the root's bound.
_MOST_EDGES = 30_000
_MOST_CUTS = 40
_CANDIDATES, _PROBE_ITERATIONS = 8, 30
# While the best solution is this far above the bound, careful branching is not worth its time.
_WIDE_GAP = 0.1
# Cutting stops once so many rounds have closed less than this share of the gap.
_ROOT_STALL, _NODE_STALL = (12, 0.003), (2, 0.05)
_TOLERANCE = 1e-9


class Tree:
    """Branch and cut.

    Attributes
    ----------
    routes, cost
        The best solution. The cost is infinite until the routes are feasible.
    bound
        No solution costs less. It reaches ``cost`` when that is proved.
    nodes
        How many have been solved.
    """

    def __init__(
        self, model: Model, routes: Sequence[Sequence[int]], feasible: bool, context: Context
    ) -> None:
        self._model, self._stream = model, new_stream(context.rng)
        self._whole = not (model.costs % 1).any()
        self._expired = lambda: context.seconds_left <= 0
        self.routes, self.bound, self.nodes = routes, 0.0, 0
        self.cost = sum(map(self._length, routes)) if feasible else math.inf

    def search(self) -> Iterator[None]:
        """Yield after each node, until the search is complete or the time is up."""
        start = None
        with suppress(OutOfTimeError, ArithmeticError):
            # HiGHS's tolerances follow the scale of the start. After one with a huge distance,
            # such as a closed road's, the proof needs a second tree from the better solution.
            while self.bound < self.cost and self.routes is not start:
                start = self.routes
                self._unit = sum(map(self._length, start)) / len(self._model.demands) or 1.0
                self._lp = Relaxation(self._model, self._unit, self._expired)
                if self._prepare_root():
                    yield from self._grow()

    def _grow(self) -> Iterator[None]:
        order = count(-1, -1)  # Among equal bounds, the newest node goes first.
        queue: list[tuple[float, int, Limits]] = [(self.bound, 0, {})]
        # A leaf with whole flows counts with its bound too: HiGHS's word is no proof.
        lowest_leaf = math.inf
        while queue and not self._closed(queue[0][0]):
            bound, _, limits = heapq.heappop(queue)
            self._lp.restrict(limits)
            reached, flows = self._cut(_NODE_STALL)
            if flows is None:
                lowest_leaf = min(lowest_leaf, max(bound, reached))
            else:
                for child in self._branch(limits, flows, reached):
                    heapq.heappush(queue, (max(bound, reached), next(order), child))
            self.nodes += 1
            self._raise_bound(min(lowest_leaf, queue[0][0] if queue else math.inf))
            yield

    def _prepare_root(self) -> bool:
        """Cut on few columns, then take in every edge that a better solution could use."""
        lp, costs = self._lp, self._model.costs
        near = costs <= np.sort(costs, axis=1)[:, min(_NEAREST, len(costs) - 1), None]
        near &= near.cumsum(axis=1) <= 2 * _NEAREST
        for route in self.routes:
            near[[0, *route], [*route, 0]] = True
        near[0] = True
        lp.add_edges(near | near.T)
        self._cut(_ROOT_STALL, root=True)
        self._raise_bound(self.bound)  # A solution found on the way may have met the bound.
        if self.bound < self.cost and lp.solve():
            bound, reduced = lp.bound()
            lp.rule_out(self._closed(bound + np.maximum(reduced, 0)))
        if self.bound == self.cost or np.count_nonzero(lp.upper) > _MOST_EDGES:
            return False
        lp.add_edges(lp.upper > 0)
        return True

    def _cut(self, stall: tuple[int, float], root: bool = False) -> tuple[float, np.ndarray | None]:
        """Add cuts while that pays. Returns the bound, and the flows unless the node is closed."""
        lp, model, (rounds, share), history = self._lp, self._model, stall, []
        while lp.solve():
            bound, reduced = lp.bound()
            if root:
                self._raise_bound(bound)
                if self._price(reduced):
                    continue
            if self._closed(bound):
                return bound, None
            flows = lp.flows()
            history.append(bound)
            gap = min(self.cost - bound, abs(bound) / 10)
            if _fractionality(flows).max() < 1e-6:
                if not len(cuts := self._take_routes(flows)):
                    return bound, None
            elif len(history) > rounds and bound - history[-1 - rounds] <= share * gap:
                return bound, flows
            else:
                most = max(_MOST_CUTS, len(flows) // 3)
                cuts = violated_sets(flows, model.demands, model.capacity, most, self._stream)
            lp.drop_slack_cuts()
            if not lp.add_cuts(cuts):
                return bound, flows
        return math.inf, None

    def _price(self, reduced: np.ndarray) -> bool:
        """Add the missing edges whose reduced costs are most negative, if there are any."""
        gains = np.where(self._lp.held | (self._lp.upper == 0), 0, reduced)
        if not (wanted := gains < -1e-6 * self._unit).any():
            return False
        self._lp.add_edges(wanted & (gains.argmin(axis=1)[:, None] == np.arange(len(gains))))
        return True

    def _take_routes(self, flows: np.ndarray) -> np.ndarray:
        """The subtours and overloaded routes of whole flows. Without any, they are a solution."""
        faults, routes = [], []
        for chain in _chains(flows):
            mask = np.isin(np.arange(len(flows)), chain)
            if flows[0, chain[0]] < 0.5 or self._model.vehicles(mask) > 1:
                faults.append(mask)
            routes.append(min(chain, chain[::-1], key=self._length))
        if not faults and (cost := sum(map(self._length, routes))) < self.cost:
            self.routes, self.cost = routes, cost
        return np.array(faults)

    def _branch(self, limits: Limits, flows: np.ndarray, bound: float) -> list[Limits]:
        """Split on the set whose two sides both raise the bound most."""
        candidates = 1 if self.cost > (1 + _WIDE_GAP) * bound else _CANDIDATES
        masks = branching_sets(flows, self._model.demands, candidates)
        pair = np.zeros(len(flows), bool)
        pair[np.array(divmod(_fractionality(flows).argmax(), len(flows) - 1)) + 1] = True
        best, highest, least = [], -1.0, 1e-6 * self._unit
        for mask in [*masks, pair]:
            key, inside = mask.tobytes(), mask @ flows @ mask / 2
            low, high = limits.get(key, (-math.inf, math.inf))
            sides = (low, math.floor(inside)), (math.floor(inside) + 1, high)
            children: list[Limits] = [{**limits, key: side} for side in sides]
            reached = [min(self._lp.probe(c, _PROBE_ITERATIONS), self.cost) for c in children]
            if (score := math.prod(max(value - bound, least) for value in reached)) > highest:
                best, highest = children, score
        return best

    def _closed(self, bound: float | np.ndarray) -> np.ndarray:
        """Whether a bound leaves no room for a better solution."""
        return self._rounded(bound) >= self.cost * (1 - _TOLERANCE)

    def _rounded(self, bound: float | np.ndarray) -> np.ndarray:
        """Whole distances give whole costs. The margin covers errors of summation."""
        safe = np.multiply(bound, 1 - _TOLERANCE / 10)
        return np.ceil(safe - 1e-6) if self._whole else safe

    def _raise_bound(self, bound: float) -> None:
        reached = self.cost if self._closed(bound) else float(self._rounded(bound))
        self.bound = min(max(self.bound, reached), self.cost)

    def _length(self, route: Sequence[int]) -> float:
        return float(self._model.costs[[0, *route], [*route, 0]].sum())


def _fractionality(flows: np.ndarray) -> np.ndarray:
    """Between customers. If those flows are whole, the degrees make the depot's whole too."""
    return np.abs(flows[1:, 1:] - np.rint(flows[1:, 1:]))


def _chains(flows: np.ndarray) -> Iterator[list[int]]:
    """The routes of whole flows, each from one of its ends, and then the subtours."""
    waiting = np.arange(len(flows)) > 0
    for customer in np.argsort(flows[0] < 0.5, kind="stable").tolist():
        chain = []
        while waiting[customer]:
            chain.append(customer)
            waiting[customer] = False
            customer = int((waiting & (flows[customer] > 0.5)).argmax())
        if chain:
            yield chain
