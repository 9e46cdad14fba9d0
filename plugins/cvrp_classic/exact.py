"""Proofs of optimality, and lower bounds where the time is too short for one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cvrp import Context, Instance, Solution
from cvrp_classic.cutting.relaxation import Model
from cvrp_classic.cutting.separation import branching_sets, violated_sets
from cvrp_classic.cutting.tree import Tree
from cvrp_kernels.matrix import full_matrix
from cvrp_kernels.random_stream import new_stream
from cvrp_kernels.toy import toy_solution

_MOST_CUSTOMERS = 1000


@dataclass(frozen=True)
class Exact:
    """Branch and cut, until the solution is proved optimal or the budget is spent.

    It solves the model of Pilotto (2019) in the two-index form of Laporte, Nobert and Desrochers
    (1985), whose rounded capacity cuts also forbid the subtours that the report's equations
    allow. Ours takes a fleet limit as "at most". It records ``lower_bound``, which equals the
    cost once that is proved. One iteration is one node of the search tree.
    """

    def unsupported(self, instance: Instance) -> str | None:
        if instance.max_length is not None:
            return "its model has no route-length limit"
        if instance.minimize_vehicles:
            return "does not minimise vehicles first; give max_vehicles a number"
        if instance.num_customers > _MOST_CUSTOMERS:
            return f"its linear program takes at most {_MOST_CUSTOMERS:,} customers"
        return None

    def warm_up(self) -> None:
        start, context = toy_solution(), Context()
        self.improve(start.instance, start, context)
        flows, demands = np.zeros((7, 7)), start.instance.problem.demands
        violated_sets(flows, demands, 6, 1, new_stream(context.rng))
        branching_sets(flows, demands, 1)

    def improve(
        self, instance: Instance, solution: Solution, context: Context
    ) -> Sequence[Sequence[int]]:
        if instance.num_customers < 2:
            context.record(lower_bound=solution.cost, proved=True, nodes=0)
            return solution.routes
        problem, fleet = instance.problem, instance.max_vehicles or instance.num_customers
        model = Model(
            full_matrix(instance), problem.demands, problem.capacity, fleet, problem.symmetric
        )
        tree = Tree(model, solution.routes, solution.feasible, context)
        best = tree.routes
        try:
            for _ in tree.search():
                if tree.routes is not best:
                    context.report(tree.routes)
                    best = tree.routes
                if context.should_stop(tree.nodes):
                    break
        finally:
            proved = tree.bound >= tree.cost
            context.record(proved=proved, nodes=tree.nodes)
            if tree.bound < math.inf:
                bound = Solution(instance, tree.routes).cost if proved else tree.bound
                context.record(lower_bound=bound)
        return tree.routes
