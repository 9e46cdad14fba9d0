from pathlib import Path

import numpy as np
import pytest
import vrplib
from hypothesis import given
from hypothesis import strategies as st

import cvrp

BATCH = {
    "depot": [[0, 0], [1, 1]],
    "locs": [[[3, 4], [6, 8]], [[1, 2], [1, 4]]],
    "demand": [[4, 6], [1, 9]],
    "capacity": [10, 20],
}


def saved(**changes):
    arrays = {k: np.array(v) for k, v in (BATCH | changes).items() if v is not None}
    np.savez("set.npz", **arrays)
    return "set.npz"


def test_a_batch_is_its_instances_with_unrounded_distances():
    first, second = cvrp.read_all(saved())
    assert (first.name, first.demands.tolist(), first.capacity) == ("set-0", [0, 4, 6], 10)
    assert (second.distance(0, 2), second.capacity) == (3, 20)
    assert cvrp.read("set.npz:1").coordinates.tolist() == [[1, 1], [1, 2], [1, 4]]


def test_demands_that_are_shares_are_restored_aloud():
    shares = np.float32([[0.4, 0.6], [0.05, 0.45]])
    with pytest.warns(UserWarning, match="shares of the capacity"):
        instances = cvrp.read_all(saved(demand=shares, capacity=[[10], [20]]))
    assert [one.demands.tolist() for one in instances] == [[0, 4, 6], [0, 1, 9]]


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"capacity": [{}, {}]}, "pickled objects"),
        ({"locs": None}, "needs the arrays"),
        ({"depot": None}, "no array 'depot'"),
        ({"depot": [0, 0]}, "'depot' has shape"),
        ({"prizes": [1]}, "another problem"),
        ({"time_windows": [1]}, "'time_windows' has shape"),
        ({"durations": np.ones((2, 3, 3))}, "'durations' has shape"),
        ({"tw_start": [[0, 0]] * 2}, "as 'tw_start' and 'tw_end'"),
        ({"time_windows": [[(0, 99), (0, 4), (0, 99)]] * 2}, "customer 1"),
        ({"time_windows": [[(0, 99)] * 3] * 2, "speed": 0}, "'speed' must be"),
        ({"distance_limit": -1}, "must be"),
        ({"demand": [[4, 11], [1, 1]]}, "above the capacity"),
        ({"demand": [["a", "b"]] * 2}, "must hold numbers"),
    ],
)
def test_a_bad_batch_is_refused_with_the_cause(changes, said):
    with pytest.raises(cvrp.InputError, match=said):
        cvrp.read_all(saved(**changes))


@given(st.data())
def test_a_damaged_batch_is_refused_or_reads_the_same(data):
    content = bytearray(Path(saved()).read_bytes())
    content[data.draw(st.integers(0, len(content) - 1))] ^= data.draw(st.integers(1, 255))
    Path("damaged.npz").write_bytes(content)
    try:
        instances = cvrp.read_all("damaged.npz")
    except cvrp.InputError:
        return
    assert [one.demands[1:].tolist() for one in instances] == BATCH["demand"]


def test_generate_draws_the_numbers_of_rl4cos_recipe(cli):
    assert cli("generate", "output=test.npz", "count=3", "customers=20", "seed=1234").status == 0
    rng, made = np.random.RandomState(1234), np.load("test.npz")
    assert (made["depot"] == rng.uniform(size=(3, 2)).astype("f")).all()
    assert (made["locs"] == rng.uniform(size=(3, 20, 2)).astype("f")).all()
    assert (made["demand"] == rng.randint(1, 10, size=(3, 20))).all()
    assert made["capacity"].tolist() == [30] * 3
    assert {array.dtype.name for array in made.values()} == {"float32"}
    assert "give capacity=" in cli("generate", "output=odd.npz", "customers=33").err


def test_writing_loses_no_digit_and_refuses_what_a_batch_cannot_hold():
    instance = cvrp.Instance.from_coordinates([(0, 0), (0.1, 1 / 3)], [0, 1], 2)
    cvrp.write([instance, instance], "two.npz")
    assert cvrp.read("two.npz:1").coordinates.tolist() == [[0, 0], [0.1, 1 / 3]]
    with pytest.raises(cvrp.InputError, match="rounded distances"):
        cvrp.write([cvrp.read("demo-n31")], "rounded.npz")


@pytest.mark.parametrize(
    "options",
    [
        {"metric": "GREAT_CIRCLE"},
        {"rounding": "floor", "max_vehicles": 2},
        {"rounding": "round", "max_length": 99.5, "service_times": [0, 1, 2.5]},
        {"metric": "EXPLICIT", "matrix": [[0, 1, 2], [3, 0, 4], [5, 6.5, 0]]},
    ],
)
def test_a_written_vrplib_file_states_the_same_problem(options):
    instance = cvrp.Instance.from_coordinates([(0, 0), (1.5, 2), (7, 3)], [0, 1, 2], 3, **options)
    cvrp.write(instance, "one.vrp")
    again, nodes = cvrp.read("one.vrp"), range(3)
    expected = [[instance.distance(i, j) for j in nodes] for i in nodes]
    assert [[again.distance(i, j) for j in nodes] for i in nodes] == expected
    assert (again.max_length, again.max_vehicles) == (instance.max_length, instance.max_vehicles)
    assert again.service_times.tolist() == instance.service_times.tolist()
    cvrp.write(instance, "all.vrp", matrix=True)
    assert vrplib.read_instance("all.vrp")["edge_weight"].tolist() == expected


# In the first instance of BATCH, the depot and customers 1 and 2 lie on a line, 5 apart.
WINDOWS, SERVICE = np.array([[(0, 40), (0, 20), (10, 12)]] * 2), np.array([[0, 3, 0]] * 2)
UNSET = dict.fromkeys(BATCH)
ROUTEFINDER = UNSET | {
    "locs": np.float32([[[0, 0], [3, 4], [6, 8]]] * 2),
    "demand_linehaul": np.float32([[0.4, 0.6]] * 2),
    "demand_backhaul": np.zeros((2, 2), np.float32),
    "backhaul_class": [[1], [1]],
    "vehicle_capacity": [[1.0], [1.0]],
    "capacity_original": [[10.0], [10.0]],
    "time_windows": [[(0, np.inf)] * 3] * 2,
    "service_time": np.zeros((2, 3)),
    "distance_limit": [[np.inf], [np.inf]],
    "open_route": [[False], [False]],
    "speed": [[1.0], [1.0]],
}


def feasible(instance, *solutions):
    return [cvrp.Solution(instance, routes).feasible for routes in solutions]


@pytest.mark.parametrize(
    "arrays",
    [
        {"time_windows": WINDOWS, "durations": SERVICE},
        ROUTEFINDER | {"time_windows": WINDOWS, "service_time": SERVICE},
        ROUTEFINDER | {"time_windows": WINDOWS / 2, "service_time": SERVICE / 2, "speed": 2},
        ROUTEFINDER
        | {"demand_linehaul": [[0, 0.4, 0.6]] * 2, "demand_backhaul": np.zeros((2, 3))}
        | {"time_windows": WINDOWS, "service_time": SERVICE},
    ],
    ids=["rl4co", "RouteFinder", "twice as fast", "with the depot's demand"],
)
def test_windows_and_service_times_bind(arrays):
    instance = cvrp.read(saved(**arrays) + ":0")
    assert (instance.demands.tolist(), instance.capacity) == ([0, 4, 6], 10)
    # Customer 2 is reached at 5 + 3 + 5 = 13 after customer 1, and else at 10.
    assert feasible(instance, [[1, 2]], [[2, 1]]) == [False, True]


def test_windows_without_a_row_for_the_depot_are_read_aloud():
    names = {"depot_xy": [[[0, 0]], [[1, 1]]], "node_xy": BATCH["locs"], "capacity": [10, 20]}
    names |= {"node_demand": BATCH["demand"], "service_time": SERVICE[:, 1:]}
    with pytest.warns(UserWarning, match="no row for the depot"):
        instance = cvrp.read(
            saved(**UNSET | names, tw_start=WINDOWS[:, 1:, 0], tw_end=WINDOWS[:, 1:, 1]) + ":0"
        )
    assert feasible(instance, [[1, 2]], [[2, 1]]) == [False, True]


def test_each_instance_of_a_batch_has_only_the_limits_that_it_sets():
    limits = {"open_route": [[False], [True]], "distance_limit": [[np.inf], [12]]}
    plain, limited = cvrp.read_all(saved(**ROUTEFINDER | limits))
    assert (plain.features, cvrp.Solution(plain, [[2, 1]]).cost) == (frozenset(), 20)
    assert cvrp.Solution(limited, [[1, 2]]).cost == 10
    assert feasible(limited, [[1, 2]], [[2, 1]]) == [True, False]


def test_service_is_no_part_of_a_length_and_an_open_route_may_end_after_the_depot_closes():
    times = {"time_windows": [[(0, 11), (0, 20), (0, 14)]] * 2, "service_time": SERVICE}
    instance = cvrp.read(saved(**times, open_route=True, distance_limit=10) + ":0")
    assert feasible(instance, [[1, 2]], [[2, 1]]) == [True, False]


def test_backhauls_follow_deliveries_unless_they_are_mixed_and_may_fill_a_route_alone():
    loads = {"demand_linehaul": [[0.4, 0]] * 2, "demand_backhaul": [[0, 0.6]] * 2}
    ordered, mixed = cvrp.read_all(saved(**ROUTEFINDER | loads | {"backhaul_class": [1, 2]}))
    solutions = ([[1, 2]], [[2, 1]], [[1], [2]])
    assert feasible(ordered, *solutions) == [True, False, True]
    assert feasible(mixed, *solutions) == [True, True, True]
    assert (ordered.pickups.tolist(), cvrp.Solution(ordered, [[1, 2]]).cost) == ([0, 0, 6], 20)
