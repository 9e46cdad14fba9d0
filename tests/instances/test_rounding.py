from pathlib import Path

import numpy as np
import pytest

import cvrp
from cvrp.instances.loading import load
from cvrp.instances.reading import Reading
from cvrp.instances.sources import find_source


def written(points, metric="EUC_2D"):
    Path("it.vrp").write_text(
        f"DIMENSION: {len(points)}\nCAPACITY: 9\nEDGE_WEIGHT_TYPE: {metric}\nNODE_COORD_SECTION\n"
        + "".join(f"{k} {x} {y}\n" for k, (x, y) in enumerate(points, 1))
        + "DEMAND_SECTION\n"
        + "".join(f"{k + 1} {min(k, 1)}\n" for k in range(len(points)))
    )
    return "it.vrp"


@pytest.mark.parametrize("metric", ["EUC_2D", "CEIL_2D", "MAN_2D"])
@pytest.mark.parametrize(("nodes", "side", "corner"), [(3, 1, 0), (5, 2, -1), (500, 10, 45)])
def test_a_rounding_that_leaves_nothing_of_the_distances_is_refused(metric, nodes, side, corner):
    points = corner + side * np.random.default_rng(0).random((nodes, 2))
    with pytest.raises(cvrp.InputError, match="use rounding=exact"):
        cvrp.read(written(points, metric))


@pytest.mark.parametrize(("rounding", "distance"), [("exact", 0.25), ("file", 0), ("round", 0)])
def test_a_rounding_that_was_asked_for_is_done(rounding, distance):
    instance = cvrp.read(written([(0, 0), (0, 0.25)]), rounding=rounding)
    assert instance.distance(0, 1) == distance


def test_the_instance_of_a_stored_run_is_not_refused():
    instance, _ = load(find_source(written([(0, 0), (0, 0.25)])), Reading())
    assert instance.distance(0, 1) == 0


@pytest.mark.parametrize("points", [[(0, 0), (1, 0)], [(0, 0.5), (0, 0.5)], [(0, 0), (1.5, 2)]])
def test_small_instances_that_rounding_leaves_meaningful_are_read(points):
    assert cvrp.read(written(points)).coordinates.tolist() == [list(point) for point in points]
