"""Pairs, trips, release times and groups in VRPLIB files, and every feature in a snapshot."""

import copy
import json
import pickle
import random
from contextlib import suppress
from dataclasses import fields, replace
from pathlib import Path

import numpy as np
import pytest

import cvrp
from cvrp import Break, Depot, Route, Solution, VehicleType
from cvrp.formats.npz.archives import parse_archive
from cvrp.formats.npz.snapshot import content_hash, format_snapshot, parse_snapshot, stored_fields
from cvrp.formats.vrplib.solution import format_solution, parse_solution, routes_in
from cvrp.instances.generated.features import largest_mixtures
from cvrp.instances.generated.generator import Recipe
from cvrp.pipeline.submissions import Seal

# The depots are at 0 and 10 on a line, and come last. The customers are at 1, 9 and 8.
TRIPS = """TYPE: MTVRP
DIMENSION: 5
VEHICLES: 2
CAPACITY: 5
VEHICLES_MAX_RELOADS: 1
EDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION
1 1 0
2 9 0
3 8 0
4 0 0
5 10 0
DEMAND_SECTION
1 5
2 5
3 5
4 0
5 0
MUTUALLY_EXCLUSIVE_GROUP_SECTION
1 1
2 2 3
VEHICLES_DEPOT_SECTION
1 4
2 4
VEHICLES_RELOAD_DEPOT_SECTION
1
2 4 5
DEPOT_SECTION
4
5
EOF
"""
PAIRS = """TYPE: PDPTW
DIMENSION: 3
CAPACITY: 5
EDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 4
3 3 0
PICKUP_AND_DELIVERY_SECTION
1 0 0 99 0 0 0
2 -4 0 50 1 3 0
3 4 6 40 2 0 2
EOF
"""
EVERYTHING = [name for name in largest_mixtures(cvrp.FEATURES)[0] if name != "rules"]


def read(text):
    Path("it.vrp").write_text(text)
    return cvrp.read("it.vrp")


def generated(features, seed=0):
    return Recipe(12, route_size=4, seed=seed, features=features).instance("it")


def only_pairs(features, seed):
    """Each customer is in a pair, whose pickup is the one that opens first."""
    instance = generated(features, seed)
    order = np.argsort(instance.general.windows[1:, 0], kind="stable") + 1
    pairs, demands = order.reshape(2, -1).T, instance.demands.copy()
    demands[pairs[:, 0]] = 0
    return replace(instance, pairs=pairs, demands=demands)


def random_solution(instance, rng):
    """Short routes of whole orders, with the reloads that their vehicles may make."""
    orders, routes = instance.general.orders, []
    chosen = [rng.choice(orders.groups.get(own, [own])) for own in np.unique(orders.leaders)[1:]]
    for members in np.array_split(rng.permutation(chosen), rng.integers(3, len(chosen) + 1)):
        kind = rng.choice([k for k, own in enumerate(instance.vehicle_types) if not own.count])
        vehicle, stops, reloads = instance.vehicle_types[kind], [], {}
        for member in sorted(members, key=lambda own: instance.general.windows[own, 0]):
            if stops and len(reloads) + 1 < vehicle.trips and rng.random() < 0.7:
                reloads[len(stops)] = rng.choice(vehicle.reload_at)
            stops += orders.stops_of(int(member))
        routes.append(Route(stops, int(kind), reloads=reloads))
    return Solution(instance, sorted(routes, key=lambda own: own.vehicle_type))


def test_reloads_and_groups_are_read_by_the_file_s_own_numbers(cli):
    instance = read(TRIPS)
    assert [(own.trips, own.reload_at) for own in instance.fleet] == [(1, ()), (2, (0, 1))]
    assert instance.groups == ("", "", "2", "2")
    best = Solution(instance, [Route([1, 2], 1, reloads={1: 1})])
    assert format_solution(best) == "Route #1:\nRoute #2: 0 4 1\nCost 20\n"
    for line, verdict in (
        ("#2: 0 4 1", "feasible: cost 20, vehicles 1\n"),
        ("#2: 3 0 3 3 2 3", "feasible: cost 18, vehicles 1\n"),
        ("#2: 0 7 4 1", "infeasible: cost 20, vehicles 1\n  route 1: 7 is not a customer"),
        ("#1: 0 3 2", "infeasible: cost 18, vehicles 1\n  route 1 makes 2 trips"),
    ):
        Path("it.sol").write_text(f"Route {line}\n")
        assert cli("check", "it.vrp", "it.sol").out.startswith(verdict)


def test_the_section_of_pairs_has_the_loads_and_times():
    instance = read(PAIRS)
    assert (instance.pairs, instance.demands.tolist()) == (((2, 1),), [0, 4, 0])
    assert Solution(instance, [[2, 1]]).schedules[0].end == 6 + 2 + 4 + 1 + 5


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (TRIPS, "2 4 5", "2 4 3", "line 27: 3 is not a depot"),
        (TRIPS, "RELOADS: 1", "RELOADS: -1", "VEHICLES_MAX_RELOADS must be a whole number"),
        (TRIPS, "MAX_RELOADS", "MAX_TRIPS", "reloads, which cvrp reads only as"),
        (TRIPS, "2 2 3", "2 2 4", "line 21: 4 is not a customer"),
        (TRIPS, "1 1\n2 2 3", "1 1 2\n2 2 3", "line 21: node 2 is already in group 1"),
        (TRIPS, "EOF", "PRIZE_SECTION\n1 0\n2 9\n3 9\n4 0\n5 0", "line 21: .* all have prizes"),
        (PAIRS, "CAPACITY", "VEHICLES_MAX_RELOADS: 1\nCAPACITY", "needs VEHICLES_RELOAD_DEPOT"),
        (PAIRS, "CAPACITY", "SERVICE_TIME: 1\nCAPACITY", "line 3: .* already states"),
        (PAIRS, "1 3 0\n3", "1 1 0\n3", "line 11: node 2 names 1 as its pickup"),
    ],
    ids=range(9),
)
def test_a_faulty_file_is_refused_with_its_reason(text, old, new, message):
    with pytest.raises(cvrp.InputError, match=message):
        read(text.replace(old, new))


@pytest.mark.parametrize("text", [TRIPS, PAIRS], ids=["trips", "pairs"])
def test_a_damaged_file_gives_an_instance_or_an_input_error(text):
    rng, sound = random.Random(0), 0
    for _ in range(200):
        lines = text.split("\n")
        words = lines[at := rng.randrange(len(lines))].split() or [""]
        words[rng.randrange(len(words))] = rng.choice(["", "0", "-1", "2", "1.5", "x", "1e30"])
        lines[at] = " ".join(words)
        with suppress(cvrp.InputError):
            sound += read("\n".join(lines)).num_customers > 0
    assert sound > 10


@pytest.mark.parametrize(
    ("make", "features"),
    [
        (generated, "trips"),
        (generated, "trips,releases,groups"),
        (generated, "trips,depots,fleet,groups,pickups,dimensions,prizes"),
        (only_pairs, ""),
        (only_pairs, "trips,windows,skills"),
    ],
)
def test_cvrp_and_pyvrp_find_the_same_problem_and_routes_in_written_files(make, features):
    pyvrp = pytest.importorskip("pyvrp")
    instance, rng, feasible = make(features, 1), np.random.default_rng(0), 0
    cvrp.write(instance, "it.vrp")
    again, data = cvrp.read("it.vrp"), pyvrp.read("it.vrp", "round")
    assert again.features >= instance.features
    scale = 4 if "COST_SCALE" in Path("it.vrp").read_text() else 1
    evaluator = pyvrp.CostEvaluator([0] * data.num_load_dimensions, 0, 0)
    for _ in range(15):
        solution = random_solution(instance, rng)
        Path("it.sol").write_text(text := format_solution(solution))
        for own in (instance, again):
            found = Solution(own, routes_in(own, parse_solution(text).routes))
            assert (found.routes, found._types) == (solution.routes, solution._types)
            assert (found.cost, found.feasible) == (solution.cost, solution.feasible)
        theirs = pyvrp.read_solution("it.sol", data)
        assert theirs.is_feasible() == solution.feasible
        if solution.feasible:
            feasible += 1
            assert evaluator.cost(theirs) == scale * solution.cost
    assert feasible


@pytest.mark.parametrize(
    ("features", "changes", "said"),
    [
        ("pairs", {}, "pairs beside other customers"),
        ("groups", {"prizes": [1] * 13}, "a group whose customers all have prizes"),
        ("trips,depots", {"depots": [Depot(), Depot(hours=(0, 9999)), Depot()]}, "shorter hours"),
        *(
            (name, {}, cvrp.FEATURES[name])
            for name in (
                *("several_windows", "breaks", "profiles", "setup", "service_by_type", "rates"),
                *("max_driving", "max_stops", "open_ends", "priorities"),
            )
        ),
    ],
)
def test_what_the_dialect_lacks_is_refused(features, changes, said):
    with pytest.raises(cvrp.InputError, match=f"cannot state .*{said}"):
        cvrp.write(replace(generated(features), **changes), "it.vrp")


def test_pairs_are_not_written_beside_what_pyvrp_would_pass_over():
    with pytest.raises(cvrp.InputError, match="cannot state pairs beside several depots"):
        cvrp.write(only_pairs("depots", 0), "it.vrp")


def hashed(instance):
    return content_hash(stored_fields(instance))


@pytest.mark.parametrize("features", [*EVERYTHING, ",".join(EVERYTHING)])
def test_a_snapshot_and_a_copy_are_the_same_problem(features):
    instance = generated(features)
    Path("it.npz").write_bytes(content := format_snapshot(instance))
    assert content_hash(parse_snapshot(arrays := parse_archive(content)).fields) == hashed(instance)
    is_old = features in [*cvrp.FEATURES][:12]
    assert (json.loads(arrays["cvrp"].tobytes())["format"] < 3) == is_old
    solution = random_solution(instance, np.random.default_rng(0))
    for again in (cvrp.read("it.npz"), replace(instance), pickle.loads(pickle.dumps(instance))):
        assert (hashed(again), again.features) == (hashed(instance), instance.features)
        same = Solution(again, pickle.loads(pickle.dumps(solution.routes)))
        assert (same.cost, same.violations) == (solution.cost, solution.violations)


def test_each_new_attribute_changes_the_hash_and_survives_a_snapshot():
    instance = replace(generated("depots,profiles,rates,setup,service_by_type"), speed=60)
    (van, *others), roads = instance.fleet, instance.profiles["truck"]
    of_vans = {
        "trips": [2, "unlimited"],
        "reload_at": [1],
        "breaks": [Break(5, (0, 99)), Break(5, (0, 99), 7), Break(5, [(0, 9), (50, 99)])],
        "profile": ["truck"],
        **{name: [True] for name in ("open_start", "open_end")},
        **{name: [9999] for name in ("speed", "speed_factor", "max_driving", "max_stops")},
        **{name: [7] for name in ("driving_cost", "service_cost")},
    }
    assert of_vans.keys() == {own.name for own in fields(VehicleType) if own.kw_only}
    changes = [
        *({"fleet": [replace(van, **{k: v}), *others]} for k in of_vans for v in of_vans[k]),
        *({name: [0] + [1] * 12} for name in ("groups", "priorities", "releases", "setup")),
        *({name: {"van": [None] * 12 + [1]}} for name in ("service_by_type", "setup_by_type")),
        *({"profiles": {"truck": roads | {k: roads["matrix"] + 1}}} for k in [*roads, "durations"]),
        {"profiles": {"truck": roads, "a/b": roads}},
        {"pairs": [(1, 2)], "demands": [0, 0, *instance.demands[2:]]},
        {"demands": [0, 0, *instance.demands[2:]]},
        {},
    ]
    variants = [replace(instance, unserved="allow", **own) for own in changes]
    assert len({*map(hashed, variants)}) == len(changes)
    for own in variants:
        again = cvrp.Instance(**parse_snapshot(parse_archive(format_snapshot(own))).fields)
        assert (hashed(again), again.fleet) == (hashed(own), own.fleet)


def test_the_roads_of_a_profile_are_read_only_and_sealed():
    instance = copy.deepcopy(generated("profiles"))
    seal, roads = Seal(instance), instance.profiles["truck"]
    assert not roads["matrix"].flags.writeable
    assert not seal.is_broken()
    roads["matrix"] = roads["matrix"] + 1
    assert seal.is_broken()


def test_generate_writes_a_snapshot_of_what_vrplib_cannot_state(cli):
    for features, name in (("trips", "trips.vrp"), ("pairs,breaks", "pairs_breaks.npz")):
        for _ in range(2):
            assert cli("generate", "customers=12", f"features={features}").status == 0
        assert cvrp.read(f"instances/gen-n13-features_{name}").features >= {*features.split(",")}
    assert "output=NAME.npz" in cli("generate", "features=breaks", "output=a.vrp").err
    assert "add rule=" in cli("generate", "features=rules").err
