"""The depot and two customers lie on a line, 5 apart in one instance and 1 in the other."""

from pathlib import Path

import numpy as np
import pytest

import cvrp

POINTS = np.array([[[0, 0], [3, 4], [6, 8]], [[0, 0], [0, 1], [0, 2]]])


@pytest.fixture(autouse=True)
def batch(isolated):
    np.savez("set.npz", locs=POINTS, demand=[[1, 1], [2, 2]], capacity=3)


def store(method, actions, **keys):
    np.savez("given.npz", actions=actions)
    cvrp.import_results("given.npz", method=method, instances="set.npz", tracking=False, **keys)


def lists(arrays):
    return {name: array.tolist() for name, array in arrays.items()}


def test_each_instance_gets_its_cheapest_feasible_routes_in_the_order_of_the_batch(cli):
    store("lone", [[1, 0, 2], [2, 0, 1]])
    with pytest.warns(UserWarning, match="set-1 is infeasible"):
        store("joined", [[2, 1], [1, 2]])
    best = {"actions": [[2, 1, 0, 0], [2, 0, 1, 0]], "costs": [20, 6]}
    assert lists(cvrp.load_tours("set.npz")) == best
    assert cvrp.load_tours("set.npz", method="lone")["costs"].tolist() == [30, 6]
    np.savez("turned.npz", locs=POINTS[::-1], demand=[[2, 2], [1, 1]], capacity=3)
    assert cvrp.load_tours("turned.npz")["costs"].tolist() == [6, 20]

    assert cli("export", "best.npz", "instance=set.npz").status == 0
    assert lists(np.load("best.npz")) == best
    ended = cli("export", "joined.npz", "instance=set.npz", "method=joined")
    assert (ended.status, "no feasible run is stored for set-1" in ended.err) == (1, True)
    assert np.load("joined.npz")["actions"].tolist() == [[2, 1, 0], [0, 0, 0]]
    assert np.isnan(np.load("joined.npz")["costs"]).tolist() == [False, True]


def test_runs_of_different_problems_are_never_mixed():
    store("lone", [[1, 0, 2]] * 2)
    store("lone", [[1, 0, 2]] * 2, open_routes=True)
    with pytest.raises(cvrp.InputError, match="open_routes=True or open_routes=default"):
        cvrp.load_tours("set.npz")
    assert cvrp.load_tours("set.npz", open_routes=True)["costs"].tolist() == [15, 3]


def test_the_fewest_vehicles_rank_above_the_cost():
    matrix = [[0, 1, 1], [1, 0, 9], [1, 9, 0]]
    instances = [cvrp.Instance.from_matrix(matrix, [0, 1, 1], 2, minimize_vehicles=True)]
    for method, actions in {"two": [[1, 0, 2]], "one": [[1, 2]]}.items():
        np.savez("given.npz", actions=actions)
        cvrp.import_results("given.npz", method=method, instances=instances, tracking=False)
    assert lists(cvrp.load_tours(instances)) == {"actions": [[1, 2, 0]], "costs": [11]}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["set.npz", "instance=set.npz"], "holds the instances"),
        (["best.npz"], "export takes"),
        (["best.npz", "instance=demo-n31"], "no feasible run is stored for demo-n31"),
        (["best.npz", "instance=set.npz"], "cannot hold the vehicles, reloads"),
    ],
)
def test_what_cannot_be_exported_is_refused(cli, words, message):
    store("lone", [[1, 0, 2]] * 2, trips=2, vehicle_cost=5)
    ended = cli("export", *words)
    assert (ended.status, message in ended.err, Path("best.npz").exists()) == (2, True, False)
