"""Small random problems with features, and a brute force that shares no code with the product.

A problem is a dict of plain lists. All distances and times are whole numbers, so the best time to
leave can be found by trying each.
"""

import math
import random
from collections import Counter
from itertools import combinations, pairwise, permutations

import cvrp

TRAITS = (
    *("windows", "durations", "shift", "hourly", "fleet", "depots", "dimensions", "pickups"),
    *("backhauls", "skills", "prizes", "distance", "open", "limit"),
)
DAY = 90


def problem(traits, seed, customers=5):
    rng, nodes = random.Random(f"{sorted(traits)}{seed}"), customers + 1
    depots = 3 if "depots" in traits else 1
    places, kinds = customers + depots, 2 if "dimensions" in traits else 1

    def matrix():
        return [[rng.randint(2, 12) * (i != j) for j in range(places)] for i in range(places)]

    def loads():
        return [[rng.randint(1, 5) * (node > 0) for _ in range(kinds)] for node in range(nodes)]

    def when(trait, value, otherwise=None):
        return value if trait in traits else otherwise

    demands, pickups = loads(), when("pickups", loads(), [[0] * kinds] * nodes)
    if "backhauls" in traits:
        pickups = [row if node % 3 == 2 else [0] * kinds for node, row in enumerate(loads())]
        demands = [[0] * kinds if node % 3 == 2 else row for node, row in enumerate(demands)]
    opens = [rng.randint(18, 45) for _ in range(customers)]
    is_mixed = {"fleet", "skills", "depots"} & set(traits)
    fleet = [
        {
            "count": rng.randint(1, 2) if "fleet" in traits and k else None,
            "capacity": [rng.randint(6, 14) for _ in range(kinds)],
            "fixed_cost": when("fleet", rng.randint(0, 15), 0),
            "distance_cost": when("fleet", rng.choice([1, 1.5, 2]), 1),
            "hourly_cost": when("hourly", rng.choice([30, 60]), 0),
            "hours": (rng.randint(0, 20), 70)
            if {"windows", "fleet"} <= set(traits) and k
            else None,
            "shift": when("shift", rng.randint(32, 42)),
            "max_distance": when("distance", rng.randint(24, 30)),
            "skills": when("skills", ["ab", "a", "b"][k], ""),
            "depot": rng.randrange(depots),
            "end": rng.randrange(depots),
        }
        for k in range(3 if is_mixed else 1)
    ]
    return {
        "matrix": matrix(),
        "durations": when("durations", matrix()),
        "demands": demands,
        "pickups": pickups,
        "backhauls": "backhauls" in traits,
        "windows": when("windows", [None, *((t, t + rng.randint(0, 15)) for t in opens)]),
        "service": [0, *(rng.randint(0, 3) for _ in range(customers))],
        "needs": when("skills", ["", *(rng.choice(["", "a", "b"]) for _ in opens)]),
        "prizes": when("prizes", [None, *(rng.choice([None, 3, 8, 20]) for _ in opens)]),
        "fleet": fleet,
        "depots": [
            {"hours": when("windows", (k, DAY - k)), "loading": when("depots", k + 1, 0)}
            for k in range(depots)
        ],
        "open_routes": "open" in traits,
        "max_vehicles": when("limit", 3),
    }


def instance_of(data):
    fleet = [cvrp.VehicleType(**own | {"skills": [*own["skills"]]}) for own in data["fleet"]]
    depots = [cvrp.Depot(**own) for own in data["depots"]]
    needs = data["needs"] and [[*own] for own in data["needs"]]
    return cvrp.Instance.from_matrix(**data | {"fleet": fleet, "depots": depots, "needs": needs})


def route_cost(data, route, kind):
    """The cost of a route on a vehicle type, or infinity if it breaks a limit."""
    own, customers = data["fleet"][kind], len(data["demands"]) - 1
    if data["needs"] and any(data["needs"][c] not in own["skills"] for c in route):
        return math.inf
    gives = [any(data["pickups"][c]) for c in route]
    if data["backhauls"] and (gives[0] or gives != sorted(gives)):
        return math.inf
    for k, capacity in enumerate(own["capacity"]):
        for done in range(len(route) + 1):
            aboard = [data["pickups"][c][k] for c in route[:done]]
            if sum(aboard + [data["demands"][c][k] for c in route[done:]]) > capacity:
                return math.inf
    start, end = (customers + own[key] if own[key] else 0 for key in ("depot", "end"))
    path = [start, *route] if data["open_routes"] else [start, *route, end]
    distance = sum(data["matrix"][a][b] for a, b in pairwise(path))
    duration = _least_duration(data, own, path)
    if distance > (own["max_distance"] or 999) or duration > (own["shift"] or 999):
        return math.inf
    return own["fixed_cost"] + own["distance_cost"] * distance + own["hourly_cost"] * duration / 60


def _least_duration(data, own, path):
    always, depot = (0, 999), data["depots"][own["depot"]]
    (begins, ends), (opens, closes) = own["hours"] or always, depot["hours"] or always
    if not data["open_routes"]:
        ends = min(ends, (data["depots"][own["end"]]["hours"] or always)[1])
    least = math.inf
    for leave in range(max(begins, opens), min(closes, DAY) + 1):
        clock = leave + depot["loading"]
        for a, b in pairwise(path):
            clock += (data["durations"] or data["matrix"])[a][b]
            if 0 < b < len(data["demands"]):
                first, last = data["windows"][b] if data["windows"] else always
                clock = max(clock, first) + data["service"][b] if clock <= last else math.inf
        if clock > ends:
            break
        least = min(least, clock - leave)
    return least


def optimum(data):
    """The least cost of any solution, or infinity."""
    customers, types = range(1, len(data["demands"])), range(len(data["fleet"]))
    best = {
        (group, kind): min(route_cost(data, order, kind) for order in permutations(group))
        for size in customers
        for group in combinations(customers, size)
        for kind in types
    }

    def rest(left, used):
        if not left:
            return 0
        prize = data["prizes"] and data["prizes"][left[0]]
        options = [math.inf if prize is None else prize + rest(left[1:], used)]
        for (group, kind), cost in best.items():
            is_free = used[kind] != data["fleet"][kind]["count"]
            is_free = is_free and used.total() != data["max_vehicles"]
            if is_free and cost < math.inf and group[0] == left[0] and set(group) <= set(left):
                others = [c for c in left if c not in group]
                options.append(cost + rest(others, used + Counter([kind])))
        return min(options)

    return rest(list(customers), Counter())


def cases(seeds=2, mixtures=30):
    """Pairs of traits and a seed: each trait alone, random mixtures, and all together."""
    rng = random.Random(0)
    alone = [(trait,) for trait in TRAITS[:-3]]
    mixed = [tuple(sorted(rng.sample(TRAITS, rng.randint(3, 8)))) for _ in range(mixtures)]
    whole = [tuple(t for t in TRAITS if t != other) for other in ("pickups", "backhauls")]
    return [(traits, seed) for traits in alone + mixed + whole for seed in range(seeds)]
