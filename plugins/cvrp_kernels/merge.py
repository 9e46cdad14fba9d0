"""The parallel savings method: joining the ends of routes in the order of a list of pairs."""

import numpy as np

from cvrp import Instance
from cvrp.compiled import Problem, distance, inlined, kernel
from cvrp_kernels.savings import ALL_PAIRS_LIMIT, saving, savings_among, savings_list


def parallel_savings(
    instance: Instance, problem: Problem, shape: float = 1.0
) -> tuple[np.ndarray, np.ndarray]:
    """Run parallel savings under the limits of ``problem``; return the giant tour and its cuts.

    On a large instance only near pairs are listed, which leaves routes whose ends have no other end
    nearby. So the method is repeated on the remaining ends until it joins nothing.
    """
    tour, cuts = merge_routes(problem, savings_list(instance, shape))
    while instance.num_customers > ALL_PAIRS_LIMIT:
        loads = np.add.reduceat(problem.demands[tour], cuts[:-1])
        roomy = loads + loads.min() <= problem.capacity
        ends = np.union1d(tour[cuts[:-1][roomy]], tour[cuts[1:][roomy] - 1])
        if len(ends) < 3:
            break
        made = np.delete(np.c_[tour[:-1], tour[1:]], cuts[1:-1] - 1, axis=0).astype(np.int32)
        pairs = np.concatenate([made, savings_among(instance, ends, shape)])
        tour, cuts = merge_routes(problem, pairs)
        if len(cuts) > len(loads):
            break
    return tour, cuts


@inlined
def lone_length(problem: Problem, customer: int) -> float:
    """The length, with service time, of a route that serves only this customer."""
    there_and_back = distance(problem.metric, 0, customer) + distance(problem.metric, customer, 0)
    return there_and_back + problem.service_times[customer]


@kernel
def merge_routes(problem: Problem, pairs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Start with one route per customer, and join the routes of each pair in turn where that fits.

    Returns a giant tour and its cuts. A route's load and length are stored only at its two ends.
    """
    nodes = len(problem.demands)
    # A customer's two neighbours, 0 being the depot. On an asymmetric instance they are its
    # predecessor and its successor; otherwise they come in any order.
    links = np.zeros((nodes, 2), np.int64)
    other_end, load, length = np.arange(nodes), problem.demands.copy(), np.empty(nodes)
    for customer in range(nodes):
        length[customer] = lone_length(problem, customer)

    for k in range(len(pairs)):
        i, j = pairs[k, 0], pairs[k, 1]
        side_i = 0 if problem.symmetric and links[i, 1] else 1
        side_j = 1 if problem.symmetric and links[j, 0] else 0
        if links[i, side_i] or links[j, side_j] or other_end[i] == j:
            continue
        joint_load = load[i] + load[j]
        if joint_load > problem.capacity:
            continue
        joint_length = length[i] + length[j] - saving(problem, i, j)
        if joint_length <= problem.max_length:
            links[i, side_i], links[j, side_j] = j, i
            head, tail = other_end[i], other_end[j]
            other_end[head], other_end[tail] = tail, head
            load[head] = load[tail] = joint_load
            length[head] = length[tail] = joint_length
    return _follow_links(links, problem.symmetric)


@kernel
def _follow_links(links: np.ndarray, symmetric: bool) -> tuple[np.ndarray, np.ndarray]:
    """Turn each customer's two adjacent nodes into a giant tour and its cuts."""
    tour, cuts = np.empty(len(links) - 1, np.int64), np.zeros(len(links), np.int64)
    served = np.zeros(len(links), np.bool_)
    count = routes = 0
    for first in range(1, len(links)):
        if not served[first] and (links[first, 0] == 0 or (symmetric and links[first, 1] == 0)):
            previous, customer = 0, first
            while customer:
                tour[count], served[customer] = customer, True
                count += 1
                previous, customer = customer, links[customer, 0] + links[customer, 1] - previous
            routes += 1
            cuts[routes] = count
    return tour, cuts[: routes + 1]
