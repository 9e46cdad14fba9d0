"""The search tree of branch, cut and price: the lowest bound first."""

import heapq
import math
from collections.abc import Iterator
from itertools import count

import numpy as np

from cvrp import Context
from cvrp_exact.cutting.model import Model, RouteDuals
from cvrp_exact.cutting.proof import Proof
from cvrp_exact.pricing.arc_fixing import usable_arcs
from cvrp_exact.pricing.column_generation import by_inspection, by_labelling
from cvrp_exact.pricing.enumeration import enumerate_routes
from cvrp_exact.pricing.labelling import Labelling
from cvrp_exact.pricing.ng_routes import are_ng_routes, new_graph
from cvrp_exact.pricing.node import Node, NodeSolver
from cvrp_exact.pricing.prices import prices_of
from cvrp_exact.pricing.routes import as_table
from cvrp_exact.pricing.rows import AT_MOST, capacity_cuts, coefficients, crossing_rows
from cvrp_exact.pricing.subset_rows import violated_subset_rows

# The search ends once its waiting nodes take this much memory.
_MOST_BYTES = 2**30


def branch_cut_and_price(proof: Proof, start: RouteDuals, context: Context) -> Iterator[None]:
    """Improve the bound and the solution of a proof that has feasible routes.

    Yields after each exact pricing, so that the caller can check the budget.
    """
    graph, order = new_graph(proof.model), count(-1, -1)  # Of equal bounds, the newest goes first.
    queue = [(proof.bound, 0, _root(proof, start))]
    # A leaf contributes its Lagrangian bound, because HiGHS's "optimal" is within tolerances.
    lowest_leaf = math.inf
    while queue and not proof.closes(queue[0][0]):
        solver = NodeSolver(heapq.heappop(queue)[-1], graph, proof, context)
        elsewhere = min(lowest_leaf, queue[0][0] if queue else math.inf)
        proof.nodes += 1
        for _ in solver.solve():
            proof.raise_bound(min(solver.bound, elsewhere))
            yield
        proof.raise_bound(min(solver.bound, elsewhere))
        if not (children := solver.children()):
            lowest_leaf = min(lowest_leaf, solver.bound)
        for child in children:
            heapq.heappush(queue, (child.bound, next(order), child))
        sizes = {id(array): array.nbytes for *_, node in queue for array in node.arrays}
        if sum(sizes.values()) > _MOST_BYTES:
            break
    proof.raise_bound(min(lowest_leaf, queue[0][0] if queue else math.inf))


def _root(proof: Proof, start: RouteDuals) -> Node:
    """The root node, which starts with the cuts and the dual values of branch and cut."""
    model, nodes = proof.model, len(proof.model.demands)
    everyone = np.arange(nodes)[None] > 0
    rows = crossing_rows(AT_MOST, everyone, model.most_vehicles)
    rows = rows.plus(capacity_cuts(model, np.r_[everyone, start.sets]))
    duals = np.r_[start.visits, min(start.per_route, 0), max(start.per_route, 0), start.entries]
    arcs = (model.costs <= proof.cost) & ~np.eye(nodes, dtype=bool)
    return Node(proof.bound, rows, duals, as_table([]), arcs)


def warm_up_pricing() -> None:
    """Compile or load the kernels of pricing, on a tiny model."""
    model = Model(np.ones((4, 4)), np.arange(4), 5, 3, True)
    graph, rows = new_graph(model), capacity_cuts(model, np.arange(4)[None] > 0)
    prices = prices_of(np.ones(4), rows, model.costs)
    by_labelling(graph, prices, True, bool)
    labelling = Labelling(graph, prices, bool)
    labelling.complete(1.0)
    usable_arcs(labelling, 1.0)
    pool = enumerate_routes(labelling, 1.0, model.costs, rows, np.random.default_rng(0))
    by_inspection(pool, prices)
    are_ng_routes(graph, pool)
    coefficients(rows, pool)
    violated_subset_rows(pool, np.ones(len(pool)), rows, True)
