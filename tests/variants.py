"""Small random problems with features, and a brute force that shares no code with the product.

A problem is a dict of plain lists. All distances and times are whole numbers, so the best time to
leave, and the best minute for each break, can be found by trying each. A route is a sequence of
places: its customers, and the depot of each reload between them.
"""

import math
import random
from functools import cache
from itertools import combinations, pairwise, permutations, product

import numpy as np

import cvrp

TRAITS = (
    *("windows", "durations", "shift", "hourly", "fleet", "depots", "dimensions", "pickups"),
    *("backhauls", "skills", "prizes", "distance", "open", "limit"),
)
# "reloads" is trips with a further depot, and "breaks" is two breaks with several windows.
TRAITS_OF_TIME = ("releases", "several_windows", "break", "breaks", "break_load", "setup")
TRAITS_BY_TYPE = ("speeds", "profiles", "service_by_type", "open_ends", "rates", "tolls")
COMPLETE_TRAITS = (
    *("pairs", "trips", "reloads", "max_driving", "max_stops", "priorities", "groups"),
    *TRAITS_OF_TIME,
    *TRAITS_BY_TYPE,
)
DAY = 90
NEVER = 999
ALWAYS = (0, NEVER - 1)


def problem(traits, seed, customers=None):
    """A problem with these traits. It has five customers, or four if it has the trait "reloads"."""
    customers = customers or 5 - ("reloads" in traits)
    rng, nodes = random.Random(f"{sorted(traits)}{seed}"), customers + 1
    depots = 3 if "depots" in traits else 1
    places, kinds = customers + depots + ("reloads" in traits), 1 + ("dimensions" in traits)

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
    is_mixed = {"fleet", "skills", "depots", *TRAITS_BY_TYPE} & set(traits)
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
    data = {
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
    _add_roads(data, traits, rng, matrix)
    _add_orders(data, traits, rng)
    _add_times(data, traits, rng)
    for k, own in enumerate(fleet):
        _add_to_vehicle(own, k, traits, rng, depots)
    return data


def _add_roads(data, traits, rng, matrix):
    if "speeds" in traits:
        data["speed"] = 60
        data["fleet"][1] |= {"speed": 30, "distance_cost": 0.5}
        data["fleet"][2] |= {"speed_factor": 0.5, "speed": rng.choice([None, 60])}
    if "profiles" in traits:
        data["speed"] = 60
        for k in (1, 2):
            keys = rng.choice([["matrix"], ["durations"], ["matrix", "durations"]])
            data.setdefault("profiles", {})[f"roads {k}"] = {key: matrix() for key in keys}
            data["fleet"][k]["profile"] = f"roads {k}"
    if "tolls" in traits:
        for k in (0, 1):
            tolls = [[toll * (toll % 2) for toll in row] for row in matrix()]
            data.setdefault("profiles", {}).setdefault(f"roads {k}", {})["tolls"] = tolls
            data["fleet"][k]["profile"] = f"roads {k}"
    if "setup" in traits:  # One customer shares another's place, and one may share the depot's.
        a, b, c, d = rng.sample(range(1, len(data["demands"])), 4)
        profiles = [own for roads in data.get("profiles", {}).values() for own in roads.values()]
        for moved, to in [(a, b), (c, rng.choice([0, b, d]))][: rng.randint(1, 2)]:
            for own in filter(None, [data["matrix"], data["durations"], *profiles]):
                own[moved] = list(own[to])
                for row in own:
                    row[moved] = row[to]


def _add_orders(data, traits, rng):
    customers = list(range(1, len(data["demands"])))
    if "pairs" in traits:
        ends = rng.sample(customers, 2 * rng.randint(1, len(customers) // 2))
        data["pairs"] = list(zip(ends[::2], ends[1::2], strict=True))
        nothing, data["pickups"] = data["demands"][0], list(data["pickups"])
        for pickup, delivery in data["pairs"]:
            data["demands"][pickup] = data["pickups"][pickup] = data["pickups"][delivery] = nothing
            if windows := data["windows"]:
                first, second = sorted([windows[pickup], windows[delivery]])
                windows[pickup], windows[delivery] = first, (second[0], second[1] + 10)
    if "groups" in traits:
        orders, data["groups"] = _orders(data), [""] * len(data["demands"])
        rng.shuffle(orders)
        size = rng.randint(2, 3)
        for name, members in {"g": orders[:size], "h": orders[size:] * rng.randint(0, 1)}.items():
            for customer in sum(members, ()):
                data["groups"][customer] = name
    if "priorities" in traits:
        data["priorities"] = [0, *(rng.choice([0, 0, 1, 2, 5]) for _ in customers)]


def _add_times(data, traits, rng):
    customers = range(1, len(data["demands"]))

    def drawn(*choices):
        return [0, *(rng.choice(choices) for _ in customers)]

    if "reloads" in traits:
        opens = rng.randint(10, 35)
        data["depots"].append({"hours": (opens, opens + 20), "loading": rng.randint(0, 4)})
    if "trips" in traits:
        data["depots"][0]["loading"] = rng.randint(0, 3)
    if "releases" in traits:
        data["releases"] = drawn(0, 0, 5, 12, 20, 30)
        for c in customers if data["windows"] else ():
            data["releases"][c] = min(data["releases"][c], data["windows"][c][1] - 15)
    if "several_windows" in traits:
        data["windows"] = data["windows"] or [None] * len(data["demands"])
        for c in customers:
            opens = rng.randint(5, 30)
            windows = [data["windows"][c] or (opens, opens + rng.randint(0, 6))]
            for _ in range(rng.randint(c == 1, 2)):
                opens = windows[-1][1] + rng.randint(2, 14)
                windows.append((opens, opens + rng.randint(0, 5)))
            data["windows"][c] = windows
    if "setup" in traits:
        data["setup"] = drawn(0, 2, 4, 6)
    if "service_by_type" in traits:
        data["fleet"][0]["name"], data["fleet"][1]["name"] = "van", "truck"
        data["service_by_type"] = {name: drawn(None, 0, 4, 8) for name in ("van", "truck")}
        if "setup" in traits:
            data["setup_by_type"] = {"truck": drawn(None, 0, 7)}


def _add_to_vehicle(own, k, traits, rng, extra_depot):
    if {"trips", "reloads"} & set(traits):
        own["capacity"] = [rng.randint(5, 7) for _ in own["capacity"]]
        own["fixed_cost"] += 15
        own["trips"] = rng.choice([2, 3, "unlimited", 1][: 3 + (k > 0)])
    if "reloads" in traits and own["trips"] != 1:
        own["reload_at"] = rng.choice([[extra_depot], [rng.randrange(extra_depot), extra_depot]])
    if {"break", "breaks", "break_load"} & set(traits) and (k < 2 or rng.random() < 0.5):
        own["breaks"], opens = [], rng.randint(15, 30)
        for _ in range(1 + ("breaks" in traits)):
            windows = [(opens, opens + rng.randint(0, 8))]
            if "breaks" in traits and rng.random() < 0.7:
                windows.append((opens + 12, opens + 12 + rng.randint(0, 4)))
            most = [rng.randint(0, 6) for _ in own["capacity"]] if "break_load" in traits else None
            own["breaks"].append(
                {"duration": rng.randint(2, 7), "window": windows, "max_load": most}
            )
            opens += rng.randint(5, 18)
    if "max_driving" in traits:
        own["max_driving"] = rng.randint(20, 28)
    if "max_stops" in traits:
        own["max_stops"] = rng.randint(2, 3)
    if "open_ends" in traits:
        own["open_start"], own["open_end"] = rng.choice(
            [(True, False), (False, True), (k > 0,) * 2]
        )
        own["fixed_cost"] += 6 * (own["open_start"] + own["open_end"])
    if "rates" in traits:
        own["driving_cost"], own["service_cost"] = rng.choice([(30, 0), (0, 120), (60, 60)])


def instance_of(data):
    fleet = [cvrp.VehicleType(**own | {"skills": [*own["skills"]]}) for own in data["fleet"]]
    depots = [cvrp.Depot(**own) for own in data["depots"]]
    needs = data["needs"] and [[*own] for own in data["needs"]]
    return cvrp.Instance.from_matrix(**data | {"fleet": fleet, "depots": depots, "needs": needs})


def route_cost(data, route, kind):
    """The cost of a route on a vehicle type, or infinity if it breaks a limit."""
    own, stops = data["fleet"][kind], [place for place in route if _is_customer(data, place)]
    if data["needs"] and any(data["needs"][c] not in own["skills"] for c in stops):
        return math.inf
    gives = [any(data["pickups"][c]) for c in stops]
    if data["backhauls"] and (gives[0] or gives != sorted(gives)):
        return math.inf
    reloads = [_depot(data, place) for place in route if place not in stops]
    if len(reloads) >= _most_trips(own) or not set(reloads) <= set(_reload_depots(own)):
        return math.inf
    loads = leg_loads(data, route)
    if len(stops) > own.get("max_stops", NEVER) or loads is None:
        return math.inf
    if not all(fits(load, own["capacity"]) for load in loads):
        return math.inf
    distance, driving, tolls = map(sum, zip(*legs(data, route, kind), strict=True))
    if distance > (own["max_distance"] or NEVER) or driving > own.get("max_driving", NEVER):
        return math.inf
    duration, _ = shortest_day(data, route, kind)
    if duration > (own["shift"] or NEVER):
        return math.inf
    work = zip(route, tasks(data, route, kind)[1:], strict=True)
    serving = sum(minutes for place, (_, minutes) in work if place in stops)
    by_time = own["hourly_cost"] * duration
    by_time += own.get("driving_cost", 0) * driving + own.get("service_cost", 0) * serving
    return own["fixed_cost"] + own["distance_cost"] * distance + by_time / 60 + tolls


def fits(load, limit):
    return limit is None or all(own <= most for own, most in zip(load, limit, strict=True))


def leg_loads(data, route):
    """What is aboard on each leg, or None if a pair is not in order on one trip."""
    delivery_of, loads = dict(data.get("pairs", ())), []
    for trip in _trips(data, route):
        carried = [(data["demands"][0], 0, 0)]  # Each load, with its first and its last leg.
        for k, c in enumerate(trip):
            carried.append((data["pickups"][c], k + 1, len(trip)))
            if c in delivery_of:
                if delivery_of[c] not in trip[k:]:
                    return None
                carried.append((data["demands"][delivery_of[c]], k + 1, trip.index(delivery_of[c])))
            elif c not in delivery_of.values():
                carried.append((data["demands"][c], 0, k))
            elif c not in map(delivery_of.get, trip):
                return None
        for leg in range(len(trip) + 1):
            aboard = [load for load, first, last in carried if first <= leg <= last]
            loads.append([*map(sum, zip(data["demands"][0], *aboard, strict=True))])
    return loads


def legs(data, route, kind):
    """The distance, the time and the toll of each leg. An open start or end has a leg of 0."""
    own = data["fleet"][kind]
    roads = data.get("profiles", {}).get(own.get("profile"), {})
    matrix, tolls = roads.get("matrix", data["matrix"]), roads.get("tolls")
    times = matrix if own.get("speed") else roads.get("durations", data["durations"]) or matrix
    pace = round(60 / (own.get("speed") or 60) / own.get("speed_factor", 1))
    return [
        (0, 0, 0)
        if None in (a, b)
        else (matrix[a][b], pace * times[a][b], tolls[a][b] if tolls else 0)
        for a, b in pairwise(_path(data, route, own))
    ]


def tasks(data, route, kind):
    """The windows and the length of the work at the start, and at each place of the route."""
    own, releases = data["fleet"][kind], data.get("releases") or [0] * len(data["demands"])
    ready = (max(releases[c] for c in trip) for trip in _trips(data, route))

    def time(key, customer):
        by_type = data.get(f"{key}_by_type", {}).get(own.get("name"))
        if by_type and by_type[customer] is not None:
            return by_type[customer]
        return data[key][customer] if key in data else 0

    work = []
    for last, place in pairwise([None, *_path(data, route, own)[:-1]]):
        if place is None:
            work.append((((next(ready), ALWAYS[1]),), 0))
        elif _is_customer(data, place):
            is_there = last is not None and data["matrix"][last] == data["matrix"][place]
            minutes = time("service", place) + (0 if is_there else time("setup", place))
            work.append((windows_of(data, place), minutes))
        else:
            depot = data["depots"][_depot(data, place)]
            opens, closes = depot["hours"] or ALWAYS
            work.append((((max(opens, next(ready)), closes),), depot["loading"]))
    return work


def windows_of(data, customer):
    windows = (data["windows"] and data["windows"][customer]) or ALWAYS
    return tuple(windows) if isinstance(windows, list) else (windows,)


def hours(data, kind):
    """When a vehicle's day may begin and must end, with its breaks."""
    own = data["fleet"][kind]
    start, end = (
        (place is not None and data["depots"][_depot(data, place)]["hours"]) or ALWAYS
        for place in _path(data, [], own)
    )
    begins, ends = own["hours"] or ALWAYS
    return max(begins, start[0]), min(ends, end[1])


def shortest_day(data, route, kind):
    """The least duration of a route and the earliest start that gives it, or infinity twice.

    ``clocks[j, s]`` is the earliest time at which the vehicle gets this far with j breaks behind
    it, if it starts at minute s. An earlier time is never worse, because a vehicle may wait.
    """
    (begins, ends), breaks = hours(data, kind), data["fleet"][kind].get("breaks", ())
    loads, starts = leg_loads(data, route) if breaks else None, np.arange(DAY + 1)

    def rest(clock, j, leg):
        """When break j is over, if it is taken on this leg as soon after ``clock`` as it may be."""
        if not fits(loads[leg], breaks[j]["max_load"]):
            return np.full_like(clock, NEVER)
        return _finish(tuple(breaks[j]["window"]), breaks[j]["duration"])[clock]

    free = [begins]
    for j in range(len(breaks)):
        free.append(rest(free[-1], j, 0))
    work = tasks(data, route, kind)
    may_start = (starts >= np.c_[free]) & (starts >= work[0][0][0][0])
    clocks = np.where(may_start, starts, NEVER)
    for leg, (_, minutes, _) in enumerate(legs(data, route, kind)):
        clocks = _finish(*work[leg])[clocks]
        if clocks.min() > ends:
            return math.inf, math.inf
        for step in [0, *[1] * minutes] if breaks else [minutes]:
            clocks = np.minimum(clocks + step, NEVER)
            for j in range(len(breaks)):
                clocks[j + 1] = np.minimum(clocks[j + 1], rest(clocks[j], j, leg))
    days = []
    for taken, end in enumerate(clocks):
        over = end
        for j in range(taken, len(breaks)):
            over = rest(over, j, -1)
        days.append(np.where(over <= ends, end - starts, math.inf))
    days = np.min(days, axis=0)
    return float(days.min()), int(days.argmin()) if days.min() < math.inf else math.inf


@cache
def _finish(windows, minutes):
    """For each minute, when work ends that starts then or as soon after as a window allows."""
    ends = np.full(NEVER + 1, NEVER)
    for first, last in sorted(windows, reverse=True):
        if first <= last:
            ends[: last + 1] = np.maximum(np.arange(last + 1), first) + minutes
    return np.minimum(ends, NEVER)


def _is_customer(data, place):
    return 0 < place < len(data["demands"])


def _depot(data, place):
    return place and place - len(data["demands"]) + 1


def _place(data, depot):
    return depot and depot + len(data["demands"]) - 1


def _path(data, route, own):
    """The places from the start to the end. An open start or end is None."""
    start = None if own.get("open_start") else _place(data, own["depot"])
    end = None if own.get("open_end") or data["open_routes"] else _place(data, own["end"])
    return [start, *route, end]


def _trips(data, route):
    trips = [[]]
    for place in route:
        if _is_customer(data, place):
            trips[-1].append(place)
        else:
            trips.append([])
    return trips


def _most_trips(own):
    return NEVER if own.get("trips") == "unlimited" else own.get("trips", 1)


def _reload_depots(own):
    return own.get("reload_at", [own["depot"]])


def _orders(data):
    """Each pair, and each other customer as a tuple of one."""
    pairs = list(data.get("pairs", ()))
    return pairs + [(c,) for c in range(1, len(data["demands"])) if c not in sum(pairs, ())]


def routes_of(data, customers, kind):
    """Each order of these customers, with each choice of reloads that the vehicle type has."""
    own = data["fleet"][kind]
    gaps = [(), *((_place(data, depot),) for depot in _reload_depots(own))]
    for reloads in product(gaps, repeat=len(customers) - 1):
        if sum(map(len, reloads)) < _most_trips(own):
            for first, *others in permutations(customers):
                yield sum(((*gap, c) for gap, c in zip(reloads, others, strict=True)), (first,))


_KNOWN_ROUTES = {}


def best_routes(data):
    """The least cost of a route, for each set of customers and each vehicle type that has one."""
    ignored = dict.fromkeys(("max_vehicles", "unserved", "priorities", "prizes", "groups"))
    key = (repr(sorted((data | ignored).items())), route_cost)  # Tests of rules replace the latter.
    if key not in _KNOWN_ROUTES:
        orders, best = _orders(data), {}
        for size, kind in product(range(1, len(orders) + 1), range(len(data["fleet"]))):
            for chosen in combinations(orders, size):
                routes = routes_of(data, customers := sum(chosen, ()), kind)
                if (cost := min(route_cost(data, route, kind) for route in routes)) < math.inf:
                    best[frozenset(customers), kind] = cost
        _KNOWN_ROUTES[key] = best
    return _KNOWN_ROUTES[key]


def _least_costs(data):
    """The least cost of routes that serve exactly these customers, for each set that has any."""
    plans = {(frozenset(), ()): 0}  # By the customers served, and the vehicle types used.
    for (customers, kind), cost in best_routes(data).items():
        for (served, used), so_far in list(plans.items()):
            is_free = used.count(kind) != data["fleet"][kind]["count"]
            if is_free and len(used) != data["max_vehicles"] and not served & customers:
                plan = (served | customers, tuple(sorted((*used, kind))))
                plans[plan] = min(plans.get(plan, math.inf), so_far + cost)
    return [(served, cost) for (served, _), cost in plans.items()]


def losses(data, served):
    """The priorities and the number of the required customers that are left out, and the prizes.

    It is infinity three times if a group is served twice.
    """
    nodes = len(data["demands"])
    prizes, names = data["prizes"] or [None] * nodes, data.get("groups", [""] * nodes)
    priorities, groups = data.get("priorities", [0] * nodes), {}
    for order in _orders(data):
        groups.setdefault(names[order[0]] or order, []).append(order)
    lost = missed = 0
    for members in groups.values():
        visits = sum(order[0] in served for order in members)
        if visits > 1:
            return math.inf, math.inf, math.inf
        required = [order for order in members if all(prizes[c] is None for c in order)]
        if required and not visits:
            priority, size = max((sum(priorities[c] for c in own), len(own)) for own in required)
            lost, missed = lost + priority, missed + size
    return lost, missed, sum(prizes[c] or 0 for c in range(1, nodes) if c not in served)


def _scores(data):
    for served, cost in _least_costs(data):
        lost, missed, prizes = losses(data, served)
        yield lost, missed, cost + prizes


def optimum(data):
    """The least cost of any solution that serves all who are required, or infinity."""
    return min((cost for _, missed, cost in _scores(data) if not missed), default=math.inf)


def lexicographic_optimum(data):
    """Under ``unserved=allow``: the priorities lost, the customers missed, and the cost.

    Compare it with ``(*losses(data, served)[:2], solution.cost)``.
    """
    return min(_scores(data))


def cases(seeds=2, mixtures=30):
    """Pairs of traits and a seed: each trait alone, random mixtures, and all together."""
    rng = random.Random(0)
    alone = [(trait,) for trait in TRAITS[:-3]]
    mixed = [tuple(sorted(rng.sample(TRAITS, rng.randint(3, 8)))) for _ in range(mixtures)]
    whole = [tuple(t for t in TRAITS if t != other) for other in ("pickups", "backhauls")]
    return [(traits, seed) for traits in alone + mixed + whole for seed in range(seeds)]


def complete_cases(seeds=1, mixtures=60):
    """The same for ``COMPLETE_TRAITS``: alone, with windows, and in mixtures with all others."""
    rng = random.Random(1)
    chosen = [(*more, trait) for trait in COMPLETE_TRAITS for more in ((), ("windows",))]
    chosen += [("hourly", "shift", trait) for trait in (*TRAITS_OF_TIME, "service_by_type")]
    chosen += [
        ("groups", "prizes"),
        ("groups", "pairs"),
        ("groups", "pairs", "priorities", "prizes"),
        ("pairs", "prizes"),
        ("pairs", "pickups", "trips"),
        ("hourly", "releases", "trips", "windows"),
        ("breaks", "hourly", "several_windows"),
        ("break_load", "breaks", "hourly", "pickups", "reloads"),
        ("rates", "service_by_type", "setup"),
    ]
    for _ in range(mixtures):
        traits = rng.sample(TRAITS, rng.randint(1, 5))
        traits += rng.sample(COMPLETE_TRAITS, rng.randint(2, 6))
        if {"pairs", "trips", "reloads"} & set(traits):
            traits = [trait for trait in traits if trait != "backhauls"]
        chosen.append(tuple(sorted(traits)))
    chosen.append(tuple(t for t in (*TRAITS, *COMPLETE_TRAITS) if t not in ("backhauls", "open")))
    return [(traits, seed) for traits in chosen for seed in range(seeds)]
