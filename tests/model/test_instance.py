import dataclasses
import math
import pickle

import numpy as np
import pytest
from hypothesis import given

from cvrp import InputError, Instance
from cvrp.model import distances
from tests.examples import instances, rays


@pytest.mark.parametrize(
    ("metric", "rounding", "point", "expected"),
    [
        ("EUC_2D", "file", (1.5, 2), 3),
        ("EUC_2D", "floor", (1.5, 2), 2),
        ("EUC_2D", "exact", (1.5, 2), 2.5),
        ("EXACT_2D", "file", (1, 1), math.sqrt(2)),
        ("EXACT_2D", "round", (1, 1), 1),
        ("CEIL_2D", "file", (1, 1), 2),
        ("MAN_2D", "file", (3.2, -4.4), 8),
        ("MAX_2D", "file", (3.2, -4.4), 4),
        ("ATT", "file", (30, 40), 16),  # sqrt(2500 / 10) is 15.8.
        ("GEO", "file", (1.30, 0), 167),  # A degree and a half of a meridian is 166.99 km.
    ],
)
@pytest.mark.parametrize("dense_limit", [0, 100])
def test_distances_follow_tsplib(metric, rounding, point, expected, dense_limit, monkeypatch):
    monkeypatch.setattr(distances, "DENSE_LIMIT", dense_limit)
    instance = Instance.from_coordinates(
        [(0, 0), point], [0, 1], 1, metric=metric, rounding=rounding
    )
    assert instance.distance(0, 1) == instance.distance(1, 0) == expected
    assert instance.distance(1, 1) == 0


def test_from_the_equator_to_a_pole_is_a_quarter_of_a_great_circle():
    instance = Instance.from_coordinates([(0, 9), (90, 50)], [0, 1], 1, metric="GREAT_CIRCLE")
    assert instance.distance(0, 1) == pytest.approx(10007.56, abs=0.01)


def test_a_matrix_may_be_one_way_and_its_diagonal_is_ignored():
    instance = Instance.from_matrix([[9999, 1.5], [4, -1]], [0, 1], 1)
    assert [instance.distance(*arc) for arc in ((0, 1), (1, 0), (0, 0))] == [1.5, 4, 0]
    assert not instance.symmetric


@given(instances(2, 20))
def test_neighbours_are_the_nearest_other_customers(instance):
    customers, d = range(1, instance.num_customers + 1), instance.distance
    for i, row in enumerate(instance.neighbours(4).tolist()):
        ranked = sorted((min(d(i, j), d(j, i)), j) for j in customers if j != i)
        assert row == [j for _, j in ranked[: min(4, len(customers) - 1)]]


@pytest.mark.parametrize("metric", ["EXACT_2D", "MAN_2D", "MAX_2D", "GEO", "GREAT_CIRCLE"])
def test_the_spatial_index_finds_the_same_distances_as_a_scan(metric, monkeypatch):
    monkeypatch.setattr(distances, "DENSE_LIMIT", 0)
    points = np.random.default_rng(0).integers(-4, 4, (120, 2)) * (20, 44)
    instance = Instance.from_coordinates(points, [0] * 120, 1, metric=metric, rounding="exact")
    for i, row in enumerate(instance.neighbours(6).tolist()):
        scanned = sorted(instance.distance(i, j) for j in range(1, 120) if j != i)
        assert [instance.distance(i, j) for j in row] == pytest.approx(scanned[:6], abs=1e-3)
        assert not {0, i} & set(row)


def test_an_instance_cannot_be_changed_even_after_pickling():
    for instance in (rays(), pickle.loads(pickle.dumps(rays()))):
        with pytest.raises(ValueError, match="read-only"):
            instance.demands[1] = 0
        with pytest.raises(dataclasses.FrozenInstanceError):
            instance.capacity = 99


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"capacity": 5}, "customer 2 has demand 6, above the capacity 5"),
        ({"demands": [0, 1, -1, 1, 1]}, "negative"),
        ({"demands": [0, 1, 1]}, "shape"),
        ({"demands": [1, 1, 1, 1, 1]}, "depot"),
        ({"coordinates": [(0, math.nan)] * 5}, "finite"),
        ({"max_vehicles": 1}, "at least 2 vehicles"),
        ({"metric": "EUC2D"}, "Did you mean 'EUC_2D'"),
    ],
)
def test_impossible_data_is_refused_with_the_cause(change, words):
    with pytest.raises(InputError, match=words):
        dataclasses.replace(rays(), **change)
