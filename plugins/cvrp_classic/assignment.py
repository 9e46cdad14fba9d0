"""Assigning customers to seeds: the generalized assignment problem.

An assignment gives each customer, from customer 1 on, the position of its seed.
"""

import numpy as np

from cvrp.compiled import Problem, distance, inlined, kernel
from cvrp_kernels.binary_program import BinaryProgram
from cvrp_kernels.giant_tour import cut_tour

# Customers times clusters. Beyond this, HiGHS needs far longer than any usual budget to start.
MOST_VARIABLES = 500_000
# Exchanges take quadratic time, so they are skipped above this many customers.
_MOST_EXCHANGED = 5000


def clusters_of(assignment: np.ndarray) -> list[list[int]]:
    """Convert an assignment to a list of customers for each seed, leaving out empty clusters."""
    cuts = np.r_[0, np.bincount(assignment).cumsum()]
    return cut_tour(np.argsort(assignment, kind="stable") + 1, cuts)


@inlined
def detour(problem: Problem, customer: int, seed: int) -> float:
    """What it costs to add a customer to the round trip to a seed, before or after the seed."""
    metric = problem.metric
    out, back = distance(metric, 0, seed), distance(metric, seed, 0)
    before = distance(metric, 0, customer) + distance(metric, customer, seed) + back
    after = out + distance(metric, seed, customer) + distance(metric, customer, 0)
    return min(before, after) - out - back


@kernel(allocates=False)
def assignment_cost(problem: Problem, seeds: np.ndarray, assignment: np.ndarray) -> float:
    """The sum of each customer's detour on the round trip to its seed."""
    total = 0.0
    for k in range(len(assignment)):
        total += detour(problem, k + 1, seeds[assignment[k]])
    return total


def assign_greedily(problem: Problem, seeds: np.ndarray) -> np.ndarray | None:
    """Assign each customer, in number order, to the cheapest cluster that has room.

    Returns None if some customer fits in no cluster.
    """
    assignment = np.empty(len(problem.demands) - 1, np.int64)
    return assignment if _fill_greedily(problem, seeds, assignment) else None


@kernel
def _fill_greedily(problem: Problem, seeds: np.ndarray, assignment: np.ndarray) -> bool:
    room = np.full(len(seeds), problem.capacity)
    for customer in range(1, len(problem.demands)):
        cheapest, lowest = -1, np.inf
        for cluster in range(len(seeds)):
            if problem.demands[customer] <= room[cluster]:
                cost = detour(problem, customer, seeds[cluster])
                if cost < lowest:
                    cheapest, lowest = cluster, cost
        if cheapest < 0:
            return False
        assignment[customer - 1] = cheapest
        room[cheapest] -= problem.demands[customer]
    return True


def assign_exactly(
    problem: Problem, seeds: np.ndarray, seconds: float
) -> tuple[np.ndarray | None, bool]:
    """The cheapest assignment that HiGHS finds in time, and whether it is proved the cheapest.

    The search starts from the greedy assignment, so it is never worse than that. Where greedy
    finds none, it takes only half the time, and leaves the rest for a try with more seeds.
    Exchanges improve both the start and an answer that is not proved.
    """
    if (greedy := assign_greedily(problem, seeds)) is not None:
        _exchange(problem, _detours(problem, seeds), greedy)
    if seconds <= 0:
        return greedy, False
    program = _program(problem, seeds)
    if greedy is None:
        answer = program.solve(seconds / 2)
    else:
        answer = program.solve(seconds, (greedy[:, None] == np.arange(len(seeds))).ravel())
    if answer.chosen is None:
        return greedy, False
    exact = answer.chosen.reshape(-1, len(seeds)).argmax(axis=1)
    loads = np.zeros(len(seeds), np.int64)
    np.add.at(loads, exact, problem.demands[1:])
    if loads.max() > problem.capacity:  # HiGHS works to a tolerance, and loads are exact.
        return greedy, False
    if not answer.proved:
        _exchange(problem, _detours(problem, seeds), exact)
    if greedy is not None and (
        assignment_cost(problem, seeds, greedy) < assignment_cost(problem, seeds, exact)
    ):
        return greedy, answer.proved
    return exact, answer.proved


@kernel
def _exchange(problem: Problem, costs: np.ndarray, assignment: np.ndarray) -> None:
    """Move customers to cheaper clusters, alone or in exchange for another, until none gains."""
    demands, room = problem.demands[1:], np.full(costs.shape[1], problem.capacity)
    for i in range(len(assignment)):
        room[assignment[i]] -= demands[i]
    improved = len(assignment) <= _MOST_EXCHANGED
    while improved:
        improved = False
        for i in range(len(assignment)):
            for j in range(len(assignment)):
                own, other = assignment[i], assignment[j]
                gain, loss = costs[i, own] - costs[i, other], costs[j, own] - costs[j, other]
                if gain <= 0:
                    continue
                if demands[i] <= room[other]:
                    load = demands[i]
                else:
                    load = demands[i] - demands[j]
                    if gain <= loss or not -room[own] <= load <= room[other]:
                        continue
                    assignment[j] = own
                assignment[i], improved = other, True
                room[own], room[other] = room[own] + load, room[other] - load


def _program(problem: Problem, seeds: np.ndarray) -> BinaryProgram:
    """The assignment as a binary program with a variable for each customer and cluster.

    There is a row that assigns each customer once, then a row for each cluster's capacity.
    """
    customers, clusters = len(problem.demands) - 1, len(seeds)
    customer, cluster = np.divmod(np.arange(customers * clusters), clusters)
    unit = max(1.0, problem.capacity / 1e6)  # HiGHS is unreliable with huge coefficients.
    return BinaryProgram(
        costs=_detours(problem, seeds).ravel(),
        starts=2 * np.arange(len(customer) + 1),
        rows=np.c_[customer, customers + cluster].ravel(),
        values=np.c_[np.ones(len(customer)), problem.demands[customer + 1] / unit].ravel(),
        lower=np.r_[np.ones(customers), np.zeros(clusters)],
        upper=np.r_[np.ones(customers), np.full(clusters, problem.capacity / unit)],
    )


@kernel
def _detours(problem: Problem, seeds: np.ndarray) -> np.ndarray:
    costs = np.empty((len(problem.demands) - 1, len(seeds)))
    for k in range(len(costs)):
        for cluster in range(len(seeds)):
            costs[k, cluster] = detour(problem, k + 1, seeds[cluster])
    return costs
