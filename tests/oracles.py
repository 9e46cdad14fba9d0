"""The report's deterministic methods in plain Python, and brute force, to test against."""

import heapq
import math
from functools import cache
from itertools import pairwise, permutations, product


def _haversine(a, b):
    (lat1, lon1), (lat2, lon2) = (map(math.radians, point) for point in (a, b))
    h = math.sin((lat2 - lat1) / 2) ** 2
    h += math.cos(lat1) * math.cos(lat2) * math.sin((lon2 - lon1) / 2) ** 2
    return 2 * 6371.0088 * math.asin(math.sqrt(h))


def _euclidean(a, b):
    return math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2)


ROUNDINGS = {"exact": float, "round": lambda x: math.floor(x + 0.5), "floor": math.floor}
# Each metric's formula and its own rounding, from TSPLIB95.
METRICS = {
    "EXPLICIT": (None, float),
    "EXACT_2D": (_euclidean, float),
    "EUC_2D": (_euclidean, ROUNDINGS["round"]),
    "FLOOR_2D": (_euclidean, math.floor),
    "CEIL_2D": (_euclidean, math.ceil),
    "MAN_2D": (lambda a, b: abs(a[0] - b[0]) + abs(a[1] - b[1]), ROUNDINGS["round"]),
    "GREAT_CIRCLE": (_haversine, float),
}


def arc(instance, i, j):
    """A distance from the instance's raw data, without any of the product's code."""
    if i == j or (j == 0 and instance.open_routes):
        return 0.0
    formula, own_rounding = METRICS[instance.metric]
    length = formula(*instance.coordinates[[i, j]].tolist()) if formula else instance.matrix[i, j]
    return float(ROUNDINGS.get(instance.rounding, own_rounding)(length))


class Plain:
    """An instance as Python lists."""

    def __init__(self, instance):
        nodes = range(instance.num_customers + 1)
        self.c = [[arc(instance, i, j) for j in nodes] for i in nodes]
        self.d, self.capacity = instance.demands.tolist(), instance.capacity
        self.service = instance.service_times.tolist()
        self.limit = instance.max_length
        self.customers = list(nodes[1:])
        self.symmetric = self.c == [list(column) for column in zip(*self.c, strict=True)]

    def length(self, route):
        return sum(self.c[i][j] for i, j in pairwise([0, *route, 0]))

    def cost(self, routes):
        return sum(map(self.length, routes))

    def fits(self, route):
        if sum(self.d[i] for i in route) > self.capacity:
            return False
        if self.limit is None:
            return True
        return self.length(route) + sum(self.service[i] for i in route) <= self.limit + 1e-9

    def feasible(self, routes):
        served = sorted(customer for route in routes for customer in route)
        return served == self.customers and all(map(self.fits, routes))


def savings(p):
    c = p.c
    listed = [
        (-(c[i][0] + c[0][j] - c[i][j]), i, j)
        for i in p.customers
        for j in p.customers
        if (i < j if p.symmetric else i != j)
    ]
    return [(i, j) for loss, i, j in sorted(listed) if loss <= 0]


def joined(p, left, i, right, j):
    """The route that runs through ``left`` to i, then from j through ``right``, if it fits."""
    if p.symmetric:
        left = left if left[-1] == i else left[::-1]
        right = right if right[0] == j else right[::-1]
    return left + right if left[-1] == i and right[0] == j and p.fits(left + right) else None


def cw_parallel(p):
    route_of = {i: [i] for i in p.customers}
    for i, j in savings(p):
        if route_of[i] is not route_of[j] and (route := joined(p, route_of[i], i, route_of[j], j)):
            route_of.update(dict.fromkeys(route, route))
    return [route for i, route in route_of.items() if route[0] == i]


def cw_sequential(p):
    pairs, waiting, routes = savings(p), set(p.customers), []

    def extended(route):
        ends = (route[0], route[-1])
        for i, j in pairs:
            if j in waiting and i in ends and (longer := joined(p, route, i, [j], j)):
                return longer
            if i in waiting and j in ends and (longer := joined(p, [i], i, route, j)):
                return longer
        return None

    while route := next(([i, j] for i, j in pairs if {i, j} <= waiting and p.fits([i, j])), None):
        routes.append(route)
        while route:
            routes[-1] = route
            waiting -= set(route)
            route = extended(route)
    return routes + [[i] for i in sorted(waiting)]


def radar_seeds(p, count):
    seeds, scale, cover, spacing = [], 2, 0, 1
    by_demand = len(set(p.d[1:])) > 1
    while True:
        for i in sorted(set(p.customers) - set(seeds), key=lambda i: (-p.c[0][i], i)):
            heavy = not by_demand or p.d[i] > p.capacity / scale
            if heavy and all(p.c[s][i] >= spacing * cover / count for s in seeds):
                seeds.append(i)
                cover = max(cover, *p.c[i])
                if len(seeds) == count:
                    return seeds
            else:
                scale += 0.5
        if by_demand:
            by_demand = False
        else:
            spacing = 0 if spacing <= 1 / 64 else spacing / 2


def detour(p, i, s):
    c = p.c
    return min(c[0][i] + c[i][s] + c[s][0], c[0][s] + c[s][i] + c[i][0]) - c[0][s] - c[s][0]


def greedy_clusters(p, seeds):
    clusters, loads = [[] for _ in seeds], [0] * len(seeds)
    for i in p.customers:
        roomy = [k for k in range(len(seeds)) if loads[k] + p.d[i] <= p.capacity]
        if not roomy:
            return None
        k = min(roomy, key=lambda k: detour(p, i, seeds[k]))
        clusters[k].append(i)
        loads[k] += p.d[i]
    return [cluster for cluster in clusters if cluster]


def radar_clusters(p):
    count = max(1, math.ceil(sum(p.d) / p.capacity))
    while p.customers:
        if clusters := greedy_clusters(p, radar_seeds(p, count)):
            return clusters
        count += 1
    return []


def cheapest_assignment(p, seeds):
    """The least assignment cost, by trying all; None if none fits."""
    costs = [
        sum(detour(p, i, s) for i, s in zip(p.customers, choice, strict=True))
        for choice in product(seeds, repeat=len(p.customers))
        if all(
            sum(p.d[i] for i, s in zip(p.customers, choice, strict=True) if s == seed) <= p.capacity
            for seed in seeds
        )
    ]
    return min(costs, default=None)


def nn(p, customers, first=None):
    route = [0] if first is None else [0, first]
    waiting = [i for i in sorted(customers) if i != first]
    while waiting:
        route.append(min(waiting, key=lambda i: p.c[route[-1]][i]))
        waiting.remove(route[-1])
    return route[1:]


def trackpath(p, customers):
    return min((nn(p, customers, first) for first in sorted(customers)), key=p.length)


def dijkstra_split(p, tour):
    """The shortest path through the auxiliary graph, as the report finds it."""
    queue, settled = [(0, 0, 0)], {}
    while len(tour) not in settled:
        cost, i, before = heapq.heappop(queue)
        if i not in settled:
            settled[i] = before
            for j in range(i + 1, len(tour) + 1):
                if sum(p.d[k] for k in tour[i:j]) > p.capacity:
                    break
                if p.fits(tour[i:j]):
                    heapq.heappush(queue, (cost + p.length(tour[i:j]), j, i))
    routes, stop = [], len(tour)
    while stop:
        routes.append(tour[settled[stop] : stop])
        stop = settled[stop]
    return routes[::-1]


METHODS = {
    "pipeline=cw_sequential": cw_sequential,
    "pipeline=cw_parallel": cw_parallel,
    "pipeline=fj_radar router=nn": lambda p: [nn(p, c) for c in radar_clusters(p)],
    "pipeline=fj_radar router=trackpath": lambda p: [trackpath(p, c) for c in radar_clusters(p)],
    "pipeline=rfcs constructor.tour=file": lambda p: dijkstra_split(p, p.customers),
}


def optima(p):
    """The least cost for each number of vehicles that is possible, by trying everything."""

    @cache
    def alone(group):
        return min((p.length(r) for r in permutations(group) if p.fits(r)), default=math.inf)

    @cache
    def cover(waiting):
        if not waiting:
            return {0: 0}
        best = {}
        for taken in product((True, False), repeat=len(waiting) - 1):
            flags = list(zip(waiting, (True, *taken), strict=True))
            group = tuple(i for i, flag in flags if flag)
            if sum(p.d[i] for i in group) <= p.capacity and alone(group) < math.inf:
                for count, cost in cover(tuple(i for i, flag in flags if not flag)).items():
                    best[count + 1] = min(best.get(count + 1, math.inf), cost + alone(group))
        return best

    return cover(tuple(p.customers))


def optimum_by_subsets(p):
    """The least cost with a free fleet and no length limit, by dynamic programming."""

    @cache
    def finish(here, waiting, room):
        """From a stop with so much room left, serve all who wait and go home."""
        ways = [
            p.c[here][i] + finish(i, waiting - {i}, room - p.d[i])
            for i in waiting
            if p.d[i] <= room
        ]
        if here:
            ways.append(p.c[here][0] + finish(0, waiting, p.capacity))
        return min(ways, default=0)

    return finish(0, frozenset(p.customers), p.capacity)
