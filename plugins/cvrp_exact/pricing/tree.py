"""The search tree of branch, cut and price: the lowest bound first."""

import heapq
import math
from collections.abc import Iterator
from itertools import count

import numpy as np

from cvrp import Context
from cvrp_exact.model.problem import problem_of
from cvrp_exact.model.proof import Proof
from cvrp_exact.model.two_index import RouteDuals
from cvrp_exact.pricing.arc_fixing import usable_arcs
from cvrp_exact.pricing.column_generation import by_inspection, by_labelling
from cvrp_exact.pricing.enumeration import enumerate_routes
from cvrp_exact.pricing.labelling import Labelling
from cvrp_exact.pricing.ng_routes import are_ng_routes
from cvrp_exact.pricing.node import Node, NodeSolver
from cvrp_exact.pricing.prices import prices_of
from cvrp_exact.pricing.pricing_problems import pricing_problems
from cvrp_exact.pricing.routes import as_table, of_type
from cvrp_exact.pricing.rows import AT_MOST, capacity_cuts, coefficients, crossing_rows
from cvrp_exact.pricing.subset_rows import violated_subset_rows
from cvrp_exact.pricing.two_paths import has_path
from cvrp_kernels.toy import toy_solution

# The search ends once its waiting nodes take this much memory.
_MOST_BYTES = 2**30


def branch_cut_and_price(proof: Proof, start: RouteDuals, context: Context) -> Iterator[None]:
    """Improve the bound and the solution of a proof.

    Yields after each exact pricing, so that the caller can check the budget.
    """
    problems, near = pricing_problems(proof)
    order = count(-1, -1)  # Of equal bounds, the newest goes first.
    queue = [(proof.bound, 0, _root(proof, start))]
    # A leaf contributes its Lagrangian bound, because HiGHS's "optimal" is within tolerances.
    lowest_leaf = math.inf
    while queue and queue[0][0] < lowest_leaf and not proof.closes(queue[0][0]):
        solver = NodeSolver(heapq.heappop(queue)[-1], problems, near, proof, context)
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
    problem, most = proof.problem, proof.model.most_vehicles
    everyone = np.arange(len(proof.model.demands))[None] > 0
    scarce = np.flatnonzero(problem.counts < most)
    rows = crossing_rows(AT_MOST, everyone.repeat(len(scarce), 0), problem.counts[scarce], scarce)
    rows = rows.plus(crossing_rows(AT_MOST, everyone, most))
    rows = rows.plus(capacity_cuts(problem, np.r_[everyone, start.sets]))
    per_route = min(start.per_route, 0), max(start.per_route, 0)
    duals = np.r_[start.visits, 0 * scarce, per_route, start.entries]
    return Node(proof.bound, rows, duals, as_table([]), problem.costs <= proof.cutoff)


def warm_up_pricing() -> None:
    """Compile or load the kernels of pricing, on a tiny instance."""
    start = toy_solution()
    problem = problem_of(start.instance)
    (own,), near = pricing_problems(Proof(problem, start))
    nodes = len(problem.model.demands)
    rows = capacity_cuts(problem, np.arange(nodes)[None] > 0)
    prices = prices_of(np.ones(nodes), rows, problem.costs)
    by_labelling([own], prices, True, bool)
    labelling = Labelling(own.graphs, prices.of_type(0), own.half, bool)
    labelling.complete(1.0)
    usable_arcs(labelling, 1.0)
    rng = np.random.default_rng(0)
    pool = of_type(0, enumerate_routes(labelling, 1.0, problem.costs[0], rows, rng))
    pool += as_table(start.routes)
    by_inspection(pool, prices)
    are_ng_routes(near, pool.stops)
    own.allows(pool)
    has_path(own.graphs[0], np.arange(1, 3))
    coefficients(rows, pool)
    violated_subset_rows(pool, np.ones(len(pool)), rows, True)
