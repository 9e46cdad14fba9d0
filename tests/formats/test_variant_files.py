"""Files of richer problems: PyVRP's dialect of VRPLIB, Solomon's layout, and their solutions."""

import csv
import random
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import cvrp
from cvrp.instances.generated.generator import Recipe
from cvrp.instances.public.catalog import listings

SETS = ("Solomon", "GH", "ORTEC", "HFVRP", "MDVRPTW", "SDVRPTW", "PCVRPTW", "VRPB")
COMPLETE_SETS = (pytest.param("LiLim", marks=pytest.mark.slow), "MTVRPTWR", "GVRP")
SOLOMON = """tiny

VEHICLE
NUMBER     CAPACITY
  2         10

CUSTOMER
CUST NO.   XCOORD.   YCOORD.    DEMAND   READY TIME   DUE DATE   SERVICE TIME

    0      0      0      0      0     100      0
    1      1      1      3     10      20      5
    2      4      5      3      0      10      5
"""
DEPOTS_LAST = """TYPE: MDVRP
DIMENSION: 4
VEHICLES: 3
CAPACITY: 5
EDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION
1 1 0
2 9 0
3 0 0
4 10 0
DEMAND_SECTION
1 5
2 5
3 0
4 0
VEHICLES_DEPOT_SECTION
1 3
2 3
3 4
DEPOT_SECTION
3
4
EOF
"""


def written(text, name="it.vrp"):
    Path(name).write_text(text)
    return name


@pytest.mark.slow
@pytest.mark.parametrize("name", SETS + COMPLETE_SETS)
def test_check_reproduces_every_best_known_cost(shared, cli, name):
    catalog = "catalog-variants.csv" if name in SETS else "catalog-complete.csv"
    with (shared / "data" / catalog).open() as file:
        rows = {row["name"]: row for row in csv.DictReader(file) if row["set"] == name}
    for row in rows.values():
        own = listings()[row["name"]]
        assert (own.url, own.sha256, own.cost) == (
            row["url"],
            row["sha256"],
            float(row["best_known"]),
        )
    paths = sorted((shared / "data" / name).glob("*.sol"))
    assert paths
    for path in paths:
        ended = cli("check", path.stem, path)
        cost = float(ended.out.split()[2].rstrip(","))
        assert ended.status == 0, ended.out
        assert cost == pytest.approx(float(rows[path.stem]["best_known"]), abs=0.011)
        assert "assumes" not in ended.out


def test_solomon_s_layout_is_unrounded_and_dimacs_truncates_to_a_tenth():
    instance = cvrp.read(written(SOLOMON, "tiny.txt"))
    assert (instance.max_vehicles, instance.capacity, instance.features) == (2, 10, {"windows"})
    assert instance.distance(0, 1) == 2**0.5
    assert cvrp.read("tiny.txt", rounding="dimacs").distance(0, 1) == 1.4
    assert cvrp.Solution(instance, [[1, 2]]).violations == (
        "customer 2 is reached at 20; it closes at 10",
    )


def test_a_solution_file_counts_depots_and_lists_every_vehicle(cli):
    result = cvrp.solve(cvrp.read(written(DEPOTS_LAST)), iterations=200)
    result.save("best.sol")
    assert Path("best.sol").read_text() == "Route #1: 0\nRoute #2:\nRoute #3: 1\nCost 4\n"
    far = written("Route #2: 1\nRoute #3: 0\n", "far.sol")
    assert cli("check", "it.vrp", far).out.startswith("feasible: cost 36,")


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (
            DEPOTS_LAST,
            "3 4\nDEPOT",
            "3 2\nDEPOT",
            "line 19: vehicle 3 starts at node 2, which is no",
        ),
        (DEPOTS_LAST, "VEHICLES: 3", "VEHICLES: 4", "has 3 rows, but VEHICLES is 4"),
        (DEPOTS_LAST, "4 0\nVEH", "4 1\nVEH", "node 4 is one of several depots"),
        (DEPOTS_LAST, "MDVRP", "MDVRPTW", "TIME_WINDOW_SECTION is missing"),
        (DEPOTS_LAST, "MDVRP", "PDPTW", "PICKUP_AND_DELIVERY_SECTION is missing"),
        (DEPOTS_LAST, "EOF", "VEHICLES_RELOAD_DEPOT_SECTION\n1 3", "each of the vehicles 1 to 3"),
        (DEPOTS_LAST, "EOF", "BREAK_SECTION\n1 3 4", "breaks"),
        (SOLOMON, "10      20", "30      20", "customer 1 closes at 20.*before it opens"),
        (SOLOMON, "20      5", "20", "line 11: .* needs 7 numbers, not 6"),
        (SOLOMON, "    2      4", "    3      4", "line 12: .* should be 2"),
    ],
    ids=range(10),
)
def test_a_faulty_file_is_refused_with_its_reason(text, old, new, message):
    with pytest.raises(cvrp.InputError, match=message):
        cvrp.read(written(text.replace(old, new)))


WRITABLE = [
    *("windows", "fleet", "depots", "dimensions", "pickups", "backhauls", "skills", "prizes"),
    *("closed_roads", "releases", "groups"),
]


@pytest.mark.parametrize("features", [*WRITABLE, ",".join(WRITABLE), "windows,depots,pickups"])
@pytest.mark.parametrize("matrix", [False, True])
def test_a_written_instance_is_the_same_problem(features, matrix):
    instance = replace(
        Recipe(14, features=features).instance("it"), max_length=3500, vehicle_cost=3
    )
    cvrp.write(instance, "it.vrp", matrix=matrix)
    again = cvrp.read("it.vrp")
    assert again.features >= instance.features >= {*features.split(",")}
    rng, compared = np.random.default_rng(0), 0
    for _ in range(20):
        routes = np.array_split(rng.permutation(14) + 1, rng.integers(4, 15))
        if instance.backhauls:
            routes = [sorted(own, key=instance.general.is_backhaul.item) for own in routes]
            routes = [own for own in routes if not instance.general.is_backhaul[own[0]]]
        one, other = cvrp.Solution(instance, routes), cvrp.Solution(again, routes)
        assert other.feasible == one.feasible
        if not any("closed" in fault for fault in one.violations):  # Its length is arbitrary.
            assert other.cost == pytest.approx(one.cost)
            assert len(other.violations) == len(one.violations)
            compared += 1
    assert compared >= 5


def test_what_a_file_cannot_state_is_refused():
    instance = Recipe(9, features="durations").instance("it")
    with pytest.raises(cvrp.InputError, match="cannot state travel times"):
        cvrp.write(instance, "it.vrp")
    with pytest.raises(cvrp.InputError, match="cannot hold it, which has time windows"):
        cvrp.write([instance], "it.npz")


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("form", ["solomon", "dialect"])
def test_a_damaged_file_gives_an_instance_or_an_input_error(form):
    text = SOLOMON if form == "solomon" else Recipe(4, features=",".join(WRITABLE)).text("it")
    rng, read = random.Random(form), 0
    for _ in range(400):
        lines = text.split("\n")
        words = lines[at := rng.randrange(len(lines))].split() or [""]
        words[rng.randrange(len(words))] = rng.choice(
            ["", "0", "-1", "2", "1.5", "x", "1e30", "7 7"]
        )
        lines[at] = " ".join(words) * (rng.random() < 0.9)
        with suppress(cvrp.InputError):
            instance = cvrp.read(written("\n".join(lines)))
            alone = [[c + 1] for c in range(instance.num_customers)]
            assert 0 <= cvrp.Solution(instance, alone).cost < float("inf")
            read += 1
    assert read > 20


LKH = """\
NAME : lkh
TYPE : CVRPTW
DIMENSION : 2
VEHICLES : 1
CAPACITY : 5
SERVICE_TIME : 90
EDGE_WEIGHT_TYPE : FLOOR_2D
NODE_COORD_SECTION
1 0 0
2 2 2
DEMAND_SECTION
1 0
2 1
TIME_WINDOW_SECTION
1 0 200
2 10 20
DEPOT_SECTION
1
-1
EOF
"""


@pytest.mark.parametrize(
    ("header", "length"),
    [("", 2), ("SCALE : 1\n", 2), ("SCALE : 10\n", 2.8), ("SCALE : 100\n", 2.82)],
)
def test_floor_2d_truncates_to_the_digits_of_its_scale_and_keeps_the_times(header, length):
    Path("lkh.vrptw").write_text(header + LKH)  # The customer is 2.828 away.
    instance = cvrp.read("lkh.vrptw")
    assert (instance.distance(0, 1), instance.windows[1].tolist()) == (length, [10, 20])
    cvrp.write(instance, "again.vrp")
    assert "FLOOR_2D" not in Path("again.vrp").read_text()
    assert cvrp.read("again.vrp").distance(0, 1) == length


def test_a_scale_is_a_count_and_is_passed_over_aloud_beside_other_distances():
    Path("lkh.vrp").write_text("SCALE : 0\n" + LKH)
    with pytest.raises(cvrp.InputError, match="line 1: SCALE"):
        cvrp.read("lkh.vrp")
    Path("lkh.vrp").write_text("SCALE : 10\n" + LKH.replace("FLOOR", "EUC"))
    with pytest.warns(UserWarning, match="SCALE is passed over"):
        assert cvrp.read("lkh.vrp").distance(0, 1) == 3
