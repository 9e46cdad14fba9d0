"""Solving one node of the tree: pricing, cutting and fixing arcs until the bound stalls."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from cvrp import Context
from cvrp_exact.cutting.separation import violated_sets
from cvrp_exact.model.proof import Proof
from cvrp_exact.pricing.arc_fixing import usable_arcs
from cvrp_exact.pricing.branching import best_branches, candidate_rows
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
from cvrp_exact.pricing.ng_routes import Neighbourhoods, are_ng_routes, forbid_cycles
from cvrp_exact.pricing.prices import Prices, reduced_costs
from cvrp_exact.pricing.pricing_problems import PricingProblem
from cvrp_exact.pricing.routes import Routes, as_table, of_type
from cvrp_exact.pricing.rows import SUBSET_ROW, Rows, capacity_cuts, coefficients
from cvrp_exact.pricing.subset_rows import violated_subset_rows
from cvrp_exact.pricing.two_paths import violated_two_paths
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
# While the solution is fractional, this share of its routes may break a limit that pricing ignores.
_BROKEN_SHARE = 0.1
# A route with more customers than this is long.
LONG_ROUTE = 12


@dataclass(frozen=True)
class Node:
    """A part of the solutions: those within the ``rows``, ``arcs`` and any ``pool`` of routes.

    If some solution beats the best known, then an optimal one lies in some open node. A node's
    master starts from the ``routes`` and ``duals``.
    """

    bound: float
    rows: Rows
    duals: np.ndarray
    routes: Routes
    arcs: np.ndarray
    pool: Routes | None = None
    is_child: bool = False

    @property
    def arrays(self) -> list[np.ndarray]:
        """The node's large arrays, for counting memory. Some are shared with other nodes."""
        tables = [own.stops for own in (self.routes, self.pool) if own is not None]
        return [self.rows.memories, self.rows.sets, self.arcs, *tables]


class NodeSolver:
    """Computes the lower ``bound`` of one node, and creates its children."""

    def __init__(
        self,
        node: Node,
        problems: list[PricingProblem],
        near: Neighbourhoods,
        proof: Proof,
        context: Context,
    ) -> None:
        self.bound, self._arcs, self._pool = node.bound, node.arcs, node.pool
        self._is_child = node.is_child
        self._problems, self._near, self._proof, self._rng = problems, near, proof, context.rng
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
            (routes, shares), value = self._support(), self._master.value
            self._candidates = candidate_rows(routes, shares, proof.problem)
            if self._take_on_broken_limits(routes, shares):
                continue
            if not len(self._candidates.kinds):
                if self._settle(routes):
                    continue
                return
            weak_rounds += value - before < _WEAK_SHARE * max(proof.gap(value), 1e-6 * value)
            before = value
            if weak_rounds > _WEAK_ROUNDS:
                return
            if not self._tighten(last, with_subset_rows=weak_rounds > 0):
                # Try the subset rows. If they have failed too, end after one more solution.
                weak_rounds = _WEAK_ROUNDS + 1 if weak_rounds else 1

    def children(self) -> list[Node]:
        """The two child nodes, or none if the node is closed or nothing is fractional."""
        master = self._master
        if self._proof.closes(self.bound) or not len(self._candidates.kinds):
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
            for branch in best_branches(master, self._candidates, self._proof)
        ]

    def _costs(self) -> np.ndarray:
        return np.where(self._arcs, self._proof.problem.costs, np.inf)

    def _price(self, prices: Prices, exactly: bool) -> Priced:
        if self._pool is not None:
            return by_inspection(self._pool, prices)
        return by_labelling(self._problems, prices, exactly, self._expired)

    def _support(self) -> tuple[Routes, np.ndarray]:
        used = self._master.shares > 1e-9
        return self._master.routes[used], self._master.shares[used]

    def _take_on_broken_limits(self, routes: Routes, shares: np.ndarray) -> bool:
        """Have pricing keep the limits that many of these routes break; say if there were any."""
        if self._pool is not None:
            return False
        most = _BROKEN_SHARE * shares.sum() if len(self._candidates.kinds) else 0
        for kind, problem in enumerate(self._problems):
            own = routes.types == kind
            problem.take_on_broken_limits(routes[own], shares[own], most / len(self._problems))
        return not self._are_within_limits(routes).all() and self._forbid()

    def _settle(self, routes: Routes) -> bool:
        """Deal with routes whose flows are whole, and say if the master must be solved again.

        They are a solution, perhaps in both directions, unless a route turns back on its way.
        """
        visits = routes.visits(self._arcs.shape[1])
        if visits.max(initial=0) > 1:
            forbid_cycles(self._near, routes.stops)
            return self._forbid()
        return self._proof.offer(routes[np.unique(visits, True, axis=0)[1]].listed())

    def _tighten(self, last: Bound, with_subset_rows: bool) -> bool:
        """Exclude the master's fractional solution by cuts, larger neighbourhoods or enumeration.

        Returns whether any of these changed something.
        """
        master, model, (routes, shares) = self._master, self._proof.model, self._support()
        flows = routes.flows(shares, len(model.costs))
        sets = violated_sets(
            flows, model.demands, model.capacity, _MOST_CAPACITY_CUTS, self._stream
        )
        cuts, cheap = capacity_cuts(self._proof.problem, sets), last.labels < _COSTLY_LABELS
        if not self._proof.problem.is_cvrp:
            graphs = [problem.graphs[0] for problem in self._problems]
            cuts = cuts.plus(violated_two_paths(graphs, flows, self._proof.problem.is_required))
        cuts = cuts.only(coefficients(cuts, routes) @ shares < cuts.sides - 1e-3)
        if with_subset_rows and cheap:
            by_edges = self._proof.customers_per_route > LONG_ROUTE
            cuts = cuts.plus(violated_subset_rows(routes, shares, master.rows, by_edges))
        master.drop_rows(master.slack_cuts())
        master.add_rows(cuts)
        enumerated = self._narrow(last)
        grown = cheap and forbid_cycles(self._near, routes.stops)
        self._forbid()
        return bool(grown or enumerated or len(cuts.kinds))

    def _narrow(self, last: Bound) -> bool:
        """Fix the arcs that no better solution uses, and enumerate the routes if few remain.

        Returns whether the routes were enumerated.
        """
        proof, room = self._proof, self._proof.room(last.value)
        route_cost = proof.cutoff / proof.num_routes
        if self._pool is not None:
            self._pool = self._pool[reduced_costs(last.prices, self._pool) < room]
        elif room < min(_SHRUNK * self._fixed_at, _ROOM_TO_FIX * route_cost):
            self._fixed_at = room
            with suppress(TooManyLabelsError):
                return self._fix_arcs(last.prices, room, room < _ROOM_TO_ENUMERATE * route_cost)
        return False

    def _fix_arcs(self, prices: Prices, room: float, enumerates: bool) -> bool:
        """Keep the arcs of routes with a reduced cost below ``room``, and perhaps list the routes.

        Returns whether they were listed. Pricing is then by inspection, and subset rows get a full
        memory, which costs nothing without labels.
        """
        rows, duals, costs = self._master.rows, self._master.duals, self._proof.problem.costs
        pool, self._arcs = as_table([]), self._arcs.copy()
        for kind, problem in enumerate(self._problems):
            graphs = problem.whole_graphs if enumerates else problem.graphs
            labelling = Labelling(graphs, prices.of_type(kind), problem.half, self._expired)
            labelling.complete(room)
            self._arcs[kind] = usable_arcs(labelling, room)
            try:
                if enumerates:
                    stops = enumerate_routes(labelling, room, costs[kind], rows, self._rng)
                    pool += of_type(kind, stops)
            except TooManyLabelsError:
                enumerates = False
        if enumerates:
            first = np.argsort(reduced_costs(prices, pool), kind="stable")[: 5 * costs.shape[1]]
            self._master = Master(self._proof, rows.lifted(), duals, pool[first], self._expired)
            self._pool = pool
        return enumerates

    def _forbid(self) -> bool:
        """Remove the routes that pricing could no longer find, and say if there were any."""
        routes = self._master.routes
        allowed = (routes.costs(self._costs()) < np.inf) & are_ng_routes(self._near, routes.stops)
        self._master.forbid(~(allowed & self._are_within_limits(routes)))
        return len(self._master.routes) < len(routes)

    def _are_within_limits(self, routes: Routes) -> np.ndarray:
        allowed = np.ones(len(routes), bool)
        for kind, problem in enumerate(self._problems):
            allowed[routes.types == kind] = problem.allows(routes[routes.types == kind])
        return allowed

    def _halve_subset_rows(self) -> bool:
        """Drop the half of the subset rows with the smaller duals; return whether there was any."""
        rows = self._master.rows
        weights = -self._master.duals[-len(rows.kinds) :]
        if not (active := (rows.kinds == SUBSET_ROW) & (weights > 0)).any():
            return False
        self._master.drop_rows((rows.kinds == SUBSET_ROW) & (weights <= np.median(weights[active])))
        return True
