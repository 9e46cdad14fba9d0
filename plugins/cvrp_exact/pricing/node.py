"""Solving one node of the tree: pricing, cutting and fixing arcs until the bound stalls."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from cvrp import Context
from cvrp_exact.cutting.proof import Proof, is_whole
from cvrp_exact.cutting.separation import branching_pairs, branching_sets, violated_sets
from cvrp_exact.pricing.arc_fixing import usable_arcs
from cvrp_exact.pricing.column_generation import (
    Bound,
    Priced,
    by_inspection,
    by_labelling,
    generate_columns,
)
from cvrp_exact.pricing.enumeration import enumerate_routes
from cvrp_exact.pricing.labelling import Labelling
from cvrp_exact.pricing.labels import TooManyLabelsError
from cvrp_exact.pricing.master import Master
from cvrp_exact.pricing.ng_routes import Graph, are_ng_routes, forbid_cycles
from cvrp_exact.pricing.prices import Prices, reduced_costs
from cvrp_exact.pricing.routes import flows, lengths
from cvrp_exact.pricing.rows import (
    AT_LEAST,
    AT_MOST,
    SUBSET_ROW,
    Rows,
    capacity_cuts,
    crossing_rows,
)
from cvrp_exact.pricing.subset_rows import violated_subset_rows
from cvrp_kernels.random_stream import new_stream

# A round that closes less than this share of the gap is weak. One weak round brings in the
# subset rows, and so many more end the node. A child begins with some counted against it.
_WEAK_SHARE, _WEAK_ROUNDS, _WEAK_IN_CHILD = 0.05, 2, 1
# No subset rows are added once exact pricing takes this many labels.
_COSTLY_LABELS = 200_000
# Arcs are fixed again when the room has shrunk to this share.
_SHRUNK = 0.8
# Arcs are fixed, and routes enumerated, when the room is below these shares of a route's cost.
_ROOM_TO_FIX, _ROOM_TO_ENUMERATE = 0.5, 0.15
_MOST_CAPACITY_CUTS = 50
# A route with more customers than this is long.
LONG_ROUTE = 12
_SETS, _PAIRS = 5, 5


@dataclass(frozen=True)
class Node:
    """A part of the solutions: those within the ``rows``, ``arcs`` and any ``pool`` of routes.

    If some solution beats the best known, then an optimal one lies in some open node. A node's
    master starts from the ``routes`` and ``duals``.
    """

    bound: float
    rows: Rows
    duals: np.ndarray
    routes: np.ndarray
    arcs: np.ndarray
    pool: np.ndarray | None = None
    is_child: bool = False

    @property
    def arrays(self) -> list[np.ndarray]:
        """The node's large arrays, for counting memory. Some are shared with other nodes."""
        arrays = self.rows.memories, self.rows.sets, self.routes, self.arcs, self.pool
        return [array for array in arrays if array is not None]


class NodeSolver:
    """Computes the lower ``bound`` of one node, and creates its children."""

    def __init__(self, node: Node, graph: Graph, proof: Proof, context: Context) -> None:
        self.bound, self._arcs, self._pool = node.bound, node.arcs, node.pool
        self._is_child = node.is_child
        self._graph, self._proof, self._rng = graph, proof, context.rng
        self._expired = lambda: context.seconds_left <= 0
        self._stream, self._fixed_at = new_stream(context.rng), math.inf
        self._master = Master(proof, node.rows, node.duals, node.routes, self._expired)

    def solve(self) -> Iterator[None]:
        """Yield whenever the bound may have risen."""
        proof, before = self._proof, -math.inf
        weak_rounds = _WEAK_IN_CHILD if self._is_child else 0
        while True:
            try:
                for last in generate_columns(self._master, self._costs(), self._price, proof):
                    self.bound = max(self.bound, last.value)
                    yield
                    if proof.closes(self.bound):
                        return
            except TooManyLabelsError:
                if not self._halve_subset_rows():
                    raise
                weak_rounds = _WEAK_ROUNDS + 1
                continue
            if self._master.artificial:
                self._master.raise_artificial_cost()
                continue
            self._flows, value = flows(*self._support(), len(self._arcs)), self._master.value
            if is_whole(self._flows):
                cost = proof.cost
                if not len(faults := proof.take(self._flows)) and proof.cost == cost:
                    return
                self._master.add_rows(capacity_cuts(proof.model, faults))
                continue
            weak_rounds += value - before < _WEAK_SHARE * max(proof.gap(value), 1e-6 * value)
            before = value
            if weak_rounds > _WEAK_ROUNDS:
                return
            if not self._tighten(last, with_subset_rows=weak_rounds > 0):
                # Try the subset rows. If they have failed too, end after one more solution.
                weak_rounds = _WEAK_ROUNDS + 1 if weak_rounds else 1

    def children(self) -> list[Node]:
        """The two child nodes, or none if the node is closed or its flows are integers."""
        master = self._master
        if self._proof.closes(self.bound) or is_whole(self._flows):
            return []
        return [
            Node(
                self.bound,
                master.rows.plus(branch),
                np.r_[master.duals, 0],
                master.routes,
                self._arcs,
                self._pool,
                is_child=True,
            )
            for branch in best_branches(master, self._flows, self._proof)
        ]

    def _costs(self) -> np.ndarray:
        return np.where(self._arcs, self._proof.model.costs, np.inf)

    def _price(self, prices: Prices, exactly: bool) -> Priced:
        if self._pool is not None:
            return by_inspection(self._pool, prices)
        return by_labelling(self._graph, prices, exactly, self._expired)

    def _support(self) -> tuple[np.ndarray, np.ndarray]:
        used = self._master.shares > 1e-9
        return self._master.routes[used], self._master.shares[used]

    def _tighten(self, last: Bound, with_subset_rows: bool) -> bool:
        """Exclude the master's fractional solution by cuts, larger neighbourhoods or enumeration.

        Returns whether any of these changed something.
        """
        master, model, (routes, shares) = self._master, self._proof.model, self._support()
        sets = violated_sets(
            self._flows, model.demands, model.capacity, _MOST_CAPACITY_CUTS, self._stream
        )
        cuts, cheap = capacity_cuts(model, sets), last.labels < _COSTLY_LABELS
        if with_subset_rows and cheap:
            by_edges = self._proof.customers_per_route > LONG_ROUTE
            cuts = cuts.plus(violated_subset_rows(routes, shares, master.rows, by_edges))
        master.drop_rows(master.slack_cuts())
        master.add_rows(cuts)
        enumerated = self._narrow(last)
        grown = cheap and forbid_cycles(self._graph, routes)
        self._master.forbid(~self._allows(self._master.routes))
        return bool(grown or enumerated or len(cuts.kinds))

    def _narrow(self, last: Bound) -> bool:
        """Fix the arcs that no better solution uses, and enumerate the routes if few remain.

        Returns whether the routes were enumerated.
        """
        proof, room = self._proof, self._proof.room(last.value)
        route_cost = proof.cost / len(proof.routes)
        if self._pool is not None:
            self._pool = self._pool[reduced_costs(last.prices, self._pool) < room]
        elif room < min(_SHRUNK * self._fixed_at, _ROOM_TO_FIX * route_cost):
            self._fixed_at = room
            with suppress(TooManyLabelsError):
                labelling = Labelling(self._graph, last.prices, self._expired)
                labelling.complete(room)
                self._arcs = usable_arcs(labelling, room)
                if room < _ROOM_TO_ENUMERATE * route_cost:
                    self._enumerate(labelling, room)
                    return True
        return False

    def _enumerate(self, labelling: Labelling, room: float) -> None:
        """List all routes with a reduced cost below ``room``, and price by inspection from now on.

        Subset rows are then given a full memory, which costs nothing without labels.
        """
        rows, duals, costs = self._master.rows, self._master.duals, self._proof.model.costs
        self._pool = pool = enumerate_routes(labelling, room, costs, rows, self._rng)
        first = np.argsort(reduced_costs(labelling.prices, pool), kind="stable")[: 5 * len(costs)]
        self._master = Master(self._proof, rows.lifted(), duals, pool[first], self._expired)

    def _allows(self, routes: np.ndarray) -> np.ndarray:
        return (lengths(routes, self._costs()) < np.inf) & are_ng_routes(self._graph, routes)

    def _halve_subset_rows(self) -> bool:
        """Drop the half of the subset rows with the smaller duals; return whether there was any."""
        rows = self._master.rows
        weights = -self._master.duals[-len(rows.kinds) :]
        if not (active := (rows.kinds == SUBSET_ROW) & (weights > 0)).any():
            return False
        self._master.drop_rows((rows.kinds == SUBSET_ROW) & (weights <= np.median(weights[active])))
        return True


def best_branches(master: Master, flows: np.ndarray, proof: Proof) -> list[Rows]:
    """The two branching rows of the customer set for which both children's bounds rise most."""
    everyone = np.arange(len(flows)) > 0
    masks = [*branching_sets(flows, proof.model.demands, _SETS), *branching_pairs(flows, _PAIRS)]
    best, highest, least = [], -1.0, 1e-6 * proof.unit
    if 0.01 < flows[0].sum() / 2 % 1 < 0.99:
        masks.append(everyone)
    for mask in masks:
        entries = math.floor(mask @ flows @ ~mask / 2)
        sides = [
            crossing_rows(AT_MOST, mask[None], entries),
            crossing_rows(AT_LEAST, mask[None], entries + 1),
        ]
        gains = [min(master.probe(side), proof.cost) - master.value for side in sides]
        if (score := math.prod(max(gain, least) for gain in gains)) > highest:
            best, highest = sides, score
    return best
