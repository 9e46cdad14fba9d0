"""The search tree: best bound first, with strong branching on sets (Lysgaard et al., 2004)."""

import heapq
import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from typing import NamedTuple

import numpy as np

from cvrp import Context
from cvrp_exact.cutting.flows import is_whole, routes_and_faults
from cvrp_exact.cutting.relaxation import Limits, Relaxation
from cvrp_exact.cutting.separation import branching_pairs, branching_sets, violated_sets
from cvrp_exact.model.proof import Proof
from cvrp_exact.model.two_index import OutOfTimeError, RouteDuals
from cvrp_kernels.random_stream import new_stream

# The first columns join each node to this many of its nearest.
_NEAREST = 8
# If more edges than this remain after the root, the tree would be too large, so the search stops at
# the root's bound.
_MOST_EDGES = 30_000
_MOST_CUTS = 40
_CANDIDATES, _PROBE_ITERATIONS = 8, 30
# While the gap is above this share, strong branching is not worth its time.
_WIDE_GAP = 0.1


class _Stall(NamedTuple):
    """Cutting stops once so many rounds have closed less than this share of the gap."""

    rounds: int
    share: float
    most_rounds: float = math.inf


_FIRST_STALL, _ROOT_STALL, _NODE_STALL = _Stall(3, 0.1), _Stall(12, 0.003), _Stall(2, 0.05)
# The first phase has at most this many rounds of cuts, divided by the number of nodes.
_FIRST_WORK = 4000
_LEAST_RISE = 0.002  # At a wide gap, it is repeated while the bound rises by this share.


class Tree:
    """Branch and cut, which improves the solution and the bound of a ``Proof``.

    It solves the proof's CVRP. If the referee refuses that optimum, its cost stays the bound.
    """

    def __init__(self, proof: Proof, context: Context) -> None:
        self._proof, self._model, self._stream = proof, proof.model, new_stream(context.rng)
        self._expired = lambda: context.seconds_left <= 0
        self._is_timed, self._has_first_cuts = context.seconds_left < math.inf, False

    def first_cuts(self, aim: float) -> RouteDuals | None:
        """Run the first rounds of cuts at the root; return their duals, or None if infeasible.

        A run with a time limit may end at this bound. So there they go on while the bound rises,
        until it reaches the share ``aim`` of the cost.
        """
        self._start()
        proof, earlier = self._proof, -math.inf
        few = _FIRST_STALL._replace(most_rounds=_FIRST_WORK / len(self._model.costs))
        self._cut(few, root=True)
        while self._is_timed and earlier < proof.bound < aim * proof.cost:
            earlier = proof.bound * (1 + _LEAST_RISE)
            self._cut(few, root=True)
        self._has_first_cuts = True
        return self._lp.route_duals() if self._lp.solve() else None

    def more_cuts(self) -> RouteDuals | None:
        """After ``first_cuts``, cut at the root until the bound stalls, and return the duals."""
        self._cut(_ROOT_STALL, root=True)
        return self._lp.route_duals() if self._lp.solve() else None

    def search(self) -> Iterator[None]:
        """Yield after each node, until the proof is complete or the search can go no further.

        Raises ``HighsError`` if HiGHS fails. The proof's solution and bound remain valid.
        """
        start = None
        with suppress(OutOfTimeError):
            # HiGHS's tolerances follow the scale of the start. After one with a huge distance,
            # such as a closed road's, the proof needs a second tree from the better solution.
            while not self._proof.complete and self._proof.best is not start:
                start = self._proof.best
                if not self._has_first_cuts:
                    self._start()
                self._has_first_cuts = False
                if self._prepare_root():
                    yield from self._grow()

    def _start(self) -> None:
        """Create the relaxation, with columns only for the depot's edges and for short edges."""
        self._unit, costs = self._proof.unit, self._model.costs
        self._lp = Relaxation(self._model, self._unit, self._expired)
        near = costs <= np.sort(costs, axis=1)[:, min(_NEAREST, len(costs) - 1), None]
        near &= near.cumsum(axis=1) <= 2 * _NEAREST
        for route in self._proof.best.routes:
            near[[0, *route], [*route, 0]] = True
        near[0] = True
        self._lp.add_edges(near | near.T)

    def _grow(self) -> Iterator[None]:
        order = count(-1, -1)  # Among equal bounds, the newest node goes first.
        queue: list[tuple[float, int, Limits]] = [(self._proof.bound, 0, {})]
        # An integer leaf also contributes its Lagrangian bound, because HiGHS's "optimal" holds
        # only within its tolerances.
        lowest_leaf = math.inf
        while queue and queue[0][0] < lowest_leaf and not self._proof.closes(queue[0][0]):
            bound, _, limits = heapq.heappop(queue)
            self._lp.restrict(limits)
            reached, flows = self._cut(_NODE_STALL)
            if flows is None:
                lowest_leaf = min(lowest_leaf, max(bound, reached))
            else:
                for child in self._branch(limits, flows, reached):
                    heapq.heappush(queue, (max(bound, reached), next(order), child))
            self._proof.nodes += 1
            self._proof.raise_bound(min(lowest_leaf, queue[0][0] if queue else math.inf))
            yield

    def _prepare_root(self) -> bool:
        """Cut at the root, then add every edge that a better solution could use.

        Returns False if those edges are too many for a search tree.
        """
        lp = self._lp
        self._cut(_ROOT_STALL, root=True)
        if not self._proof.complete and lp.solve():
            bound, reduced = lp.bound()
            lp.rule_out(self._proof.closes(bound + np.maximum(reduced, 0)))
        if self._proof.complete or np.count_nonzero(lp.upper) > _MOST_EDGES:
            return False
        lp.add_edges(lp.upper > 0)
        return True

    def _cut(self, stall: _Stall, root: bool = False) -> tuple[float, np.ndarray | None]:
        """Add cuts until the bound stalls.

        Returns the bound, and the flows unless the node is closed.
        """
        lp, model, (rounds, share, most_rounds), history = self._lp, self._model, stall, []
        while lp.solve():
            bound, reduced = lp.bound()
            if root:
                self._proof.raise_bound(bound)
                if self._price(reduced):
                    continue
            if self._proof.closes(bound):
                return bound, None
            flows = lp.flows()
            history.append(bound)
            gap = self._proof.gap(bound, widest=0.1)
            if is_whole(flows):
                routes, cuts = routes_and_faults(model, flows)
                if not len(cuts):
                    self._proof.offer(routes)
                    return bound, None
            elif len(history) > most_rounds or (
                len(history) > rounds and bound - history[-1 - rounds] <= share * gap
            ):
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

    def _branch(self, limits: Limits, flows: np.ndarray, bound: float) -> list[Limits]:
        """Choose the set to branch on: the one whose two children raise the bound most."""
        candidates = 1 if self._proof.cost > (1 + _WIDE_GAP) * bound else _CANDIDATES
        masks = branching_sets(flows, self._model.demands, candidates)
        best, highest, least = [], -1.0, 1e-6 * self._unit
        for mask in [*masks, *branching_pairs(flows, 1)]:
            key, inside = mask.tobytes(), mask @ flows @ mask / 2
            low, high = limits.get(key, (-math.inf, math.inf))
            sides = (low, math.floor(inside)), (math.floor(inside) + 1, high)
            children: list[Limits] = [{**limits, key: side} for side in sides]
            reached = [
                min(self._lp.probe(c, _PROBE_ITERATIONS), self._proof.cost) for c in children
            ]
            if (score := math.prod(max(value - bound, least) for value in reached)) > highest:
                best, highest = children, score
        return best
