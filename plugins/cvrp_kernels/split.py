"""Cutting a giant tour into routes.

Both rules fill ``start[j]`` with the position at which the route that ends before position
``j`` begins. A customer who is too far for the length limit still gets a route of its own.
"""

import numpy as np

from cvrp.compiled import Problem, distance, kernel
from cvrp_kernels.giant_tour import cut_tour


@kernel(allocates=False)
def split_optimally(
    problem: Problem,
    tour: np.ndarray,
    route_price: float,
    overload_price: float,
    label: np.ndarray,
    start: np.ndarray,
) -> tuple[float, int]:
    """The shortest path through the acyclic graph of all routes that fit (Beasley, 1983).

    Each route costs ``route_price`` on top of its distance. Under a finite ``overload_price``
    for each unit, a route may carry up to half as much again. Returns distance and vehicles.
    """
    metric, size = problem.metric, len(tour)
    most = problem.capacity + (problem.capacity // 2 if overload_price < np.inf else 0)
    label[0] = 0.0
    label[1 : size + 1] = np.inf
    for i in range(size):
        load, service, outward, previous = 0, 0.0, 0.0, 0
        for j in range(i, size):
            customer = tour[j]
            load += problem.demands[customer]
            if load > most:
                break
            outward += distance(metric, previous, customer)
            service += problem.service_times[customer]
            cost = outward + distance(metric, customer, 0)
            if j == i or cost + service <= problem.max_length:
                if load > problem.capacity:
                    cost += overload_price * (load - problem.capacity)
                if label[i] + cost + route_price < label[j + 1]:
                    label[j + 1], start[j + 1] = label[i] + cost + route_price, i
            elif outward + service > problem.max_length:
                break
            previous = customer
    return _score(problem, tour, start)


@kernel(allocates=False)
def split_greedily(problem: Problem, tour: np.ndarray, start: np.ndarray) -> tuple[float, int]:
    """Close a route whenever the next customer does not fit. Returns distance and vehicles."""
    metric = problem.metric
    first, load, length, previous = 0, 0, 0.0, 0
    for j in range(len(tour)):
        customer = tour[j]
        load += problem.demands[customer]
        length += distance(metric, previous, customer) + problem.service_times[customer]
        if load > problem.capacity or length + distance(metric, customer, 0) > problem.max_length:
            first, load = j, problem.demands[customer]
            length = distance(metric, 0, customer) + problem.service_times[customer]
        start[j + 1], previous = first, customer
    return _score(problem, tour, start)


@kernel(allocates=False)
def _score(problem: Problem, tour: np.ndarray, start: np.ndarray) -> tuple[float, int]:
    """The total distance and the number of routes of the split that ``start`` describes."""
    cost, vehicles, stop = 0.0, 0, len(tour)
    while stop > 0:
        previous = 0
        for position in range(start[stop], stop):
            cost += distance(problem.metric, previous, tour[position])
            previous = tour[position]
        cost += distance(problem.metric, previous, 0)
        vehicles, stop = vehicles + 1, start[stop]
    return cost, vehicles


def cuts_from_starts(start: np.ndarray) -> np.ndarray:
    """Where a split has cut the tour."""
    cuts = [len(start) - 1]
    while cuts[-1]:
        cuts.append(start[cuts[-1]])
    return np.array(cuts[::-1], np.int64)


def split(problem: Problem, tour: np.ndarray, greedy: bool = False) -> list[list[int]]:
    """Cut a tour of some or all customers into routes that fit."""
    start = np.zeros(len(tour) + 1, np.int64)
    if greedy:
        split_greedily(problem, tour, start)
    else:
        split_optimally(problem, tour, 0.0, np.inf, np.empty(len(start)), start)
    return cut_tour(tour, cuts_from_starts(start))
