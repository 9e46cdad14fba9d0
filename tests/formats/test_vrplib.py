import csv
from pathlib import Path

import numpy as np
import pytest
import vrplib
from hypothesis import given
from hypothesis import strategies as st

import cvrp
from cvrp.formats.vrplib.reader import parse_vrplib
from tests.examples import RAYS

CELLS = {
    "FULL_MATRIX": lambda n: [(i, j) for i in range(n) for j in range(n)],
    "UPPER_ROW": lambda n: [(i, j) for i in range(n) for j in range(i + 1, n)],
    "LOWER_ROW": lambda n: [(i, j) for i in range(n) for j in range(i)],
    "UPPER_DIAG_ROW": lambda n: [(i, j) for i in range(n) for j in range(i, n)],
    "LOWER_DIAG_ROW": lambda n: [(i, j) for i in range(n) for j in range(i + 1)],
    "UPPER_COL": lambda n: [(i, j) for j in range(n) for i in range(j)],
    "LOWER_COL": lambda n: [(i, j) for j in range(n) for i in range(j + 1, n)],
    "UPPER_DIAG_COL": lambda n: [(i, j) for j in range(n) for i in range(j + 1)],
    "LOWER_DIAG_COL": lambda n: [(i, j) for j in range(n) for i in range(j, n)],
}


def read(text, **options):
    Path("it.vrp").write_text(text, encoding="utf-8")
    return cvrp.read("it.vrp", **options)


@pytest.mark.parametrize("layout", CELLS)
@given(st.integers(2, 9), st.integers(0, 999))
def test_every_matrix_layout_is_read_wherever_the_depot_stands(layout, nodes, seed):
    rng = np.random.default_rng(seed)
    matrix, depot = rng.integers(0, 400, (nodes, nodes)) / 4, rng.integers(nodes)
    matrix = matrix if layout == "FULL_MATRIX" else matrix + matrix.T
    weights = "".join(
        f"{matrix[cell]}{rng.choice([' ', chr(10)])}" for cell in CELLS[layout](nodes)
    )
    demands = "".join(f"{i + 1} {(i + 1) * (i != depot)}\n" for i in rng.permutation(nodes))
    instance = read(
        f"TYPE: ACVRP\nDIMENSION: {nodes}\nCAPACITY: 20\nEDGE_WEIGHT_TYPE: EXPLICIT\n"
        f"EDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{weights}\n"
        f"DEMAND_SECTION\n{demands}DEPOT_SECTION\n{depot + 1}\n-1\nEOF\n"
    )
    order = [depot, *(i for i in range(nodes) if i != depot)]
    np.fill_diagonal(matrix, 0)
    assert instance.demands.tolist() == [0, *(i + 1 for i in order[1:])]
    assert instance.matrix.tolist() == [[matrix[i, j] for j in order] for i in order]


def test_limits_are_read_and_the_fleet_can_be_overridden():
    text = RAYS.replace("CAPACITY", "VEHICLES : 3\nDISTANCE : 40.5\nSERVICE_TIME : 2\nCAPACITY")
    instance = read(text)
    assert (instance.max_vehicles, instance.max_length) == (3, 40.5)
    assert instance.service_times.tolist() == [0, 2, 2, 2, 2]
    assert read(text, max_vehicles="free").max_vehicles is None
    assert read(text, max_vehicles="fewest").minimize_vehicles


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("3 6 8", "3 6 x", "it.vrp line 9: 'x' in NODE_COORD_SECTION is not a number"),
        ("3 6 8", "3 6", "line 9: a row of NODE_COORD_SECTION needs 3 numbers"),
        ("DIMENSION : 5", "DIMENSION : 6", "5 rows, but DIMENSION is 6"),
        ("EUC_2D", "EUC_3D", "unknown EDGE_WEIGHT_TYPE 'EUC_3D'"),
        ("CAPACITY : 10\n", "", "CAPACITY is missing"),
        ("CAPACITY : 10", "CAPACITY : 5", "above the capacity 5"),
        ("\n1\n-1", "\n1\n2\n-1", "node 2 is one of several depots, so it cannot have a load"),
        ("CVRP", "CVRPTW", "TIME_WINDOW_SECTION is missing"),
        (RAYS, "", "empty"),
        ("3 6\n", "3 11\n", "line 15: customer 2 has demand 11, above the capacity 10"),
        ("3 6\n", "3 -6\n", "line 15: customer 2 has demand -6, which is negative"),
        ("1 0\n2 4", "1 2\n2 4", "line 13: the depot's demand must be 0"),
        ("3 6 8", "3 6,5 8", "line 9: '6,5' .* decimal points"),
        ("CAPACITY : 10", "CAPACITY : 10 12", "mixed fleet"),
        ("CAPACITY : 10", "CAPACITY : 10\nCAPACITY : 12", "already given on line 5"),
        ("CAPACITY", "VEHICELS : 2\nCAPACITY", "Did you mean 'VEHICLES'"),
        ("CAPACITY", "VEHICLES : 1\nCAPACITY", "needs at least 2 vehicles"),
        ("DEPOT_SECTION", "TIME WINDOW SECTION\n1 0 9\nDEPOT_SECTION", "has 1 rows"),
        ("DEPOT_SECTION", "BACKHAUL_SECTION\n1 0\nDEPOT_SECTION", "has 1 rows"),
        ("DEPOT_SECTION", "TOLL_SECTION\n1 0\nDEPOT_SECTION", "does not model TOLL_SECTION"),
        ("DIMENSION : 5", "DIMENSION : 2000001", "at most 2,000,000 nodes"),
        ("DIMENSION : 5", "DIMENSION : 20001\nEDGE_WEIGHT_SECTION\n0", "at most 20,000 nodes"),
    ],
)
def test_a_broken_file_is_refused_with_the_cause(old, new, words):
    with pytest.raises(cvrp.InputError, match=words):
        read(RAYS.replace(old, new))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("CAPACITY : 10", "CAPACITY : 10\nBest known (2019) : 46\nCREATED-BY = me"),
        ("CAPACITY : 10", "vehicle capacity = 1e1  # pallets"),
        ("NAME : rays", "COMMENT : two\nlines of it\nCOMMENT : and more"),
        ("NODE_COORD_SECTION", "Node Coord Section :"),
        ("DEPOT_SECTION\n1\n-1\nEOF", "DEPOT_SECTION 1"),
        ("EOF\n", "DISPLAY_DATA_SECTION\n1 9 9\nEOF\nanything\x1a"),
        ("4 -5 0", "4\u00a0\u22125 +0."),
    ],
)
def test_other_spellings_give_the_same_instance(old, new):
    instance = read(RAYS.replace(old, new))
    assert cvrp.Solution(instance, [[1, 2], [3, 4]]).cost == 46
    assert (instance.capacity, instance.demands.tolist()) == (10, [0, 4, 6, 5, 5])


def with_names(*names):
    head, rest = RAYS.split("NODE_COORD_SECTION\n")
    *points, rest = rest.split("\n", 5)
    rows = "".join(f"{point} {name}\n" for point, name in zip(points, names, strict=True))
    return f"{head}NODE_COORD_SECTION\n{rows}{rest}"


@pytest.mark.parametrize(
    ("written", "names"),
    [
        (["HUB", "A", "B", "C", "E"], None),
        (["Main  depot", "7 Eleven", "007", "Caffè: 2, rear", "EOF"], None),
        (
            ["Hub # ours", "Store #12", "Bay#3 # rear", "#4", "D"],
            ["Hub", "Store #12", "Bay#3", "4", "D"],
        ),
        (["Gate 1", "Gate 2", "Gate 3", "Bar 24:00", "Block 4 5"], None),
        (['"Bay 1 2"'] * 4 + ["'Open 8:00-9:30'"], ["Bay 1 2"] * 4 + ["Open 8:00-9:30"]),
        (["nan", "inf", "e", "Infinity", "NaN"], None),
        (['"Main depot"', "", "\t'B'\t", "", "O'Neil"], ["Main depot", "2", "B", "4", "O'Neil"]),
    ],
)
def test_text_after_coordinates_names_the_node(written, names):
    instance = read(with_names(*written))
    assert list(instance.names) == (names or written)
    assert cvrp.Solution(instance, [[1, 2], [3, 4]]).cost == 46


def test_names_move_with_the_depot_and_may_be_repeated_after_demands():
    text = with_names(*"ABCDE").replace("1 0\n2 4\n", "1 4 A\n2 0 B\n").replace("\n1\n-1", "\n2")
    instance = read(text)
    assert instance.names == tuple("BACDE")
    assert instance.demands.tolist() == [0, 4, 6, 5, 5]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (with_names(*"12345"), "line 7: a row of NODE_COORD_SECTION needs 3 numbers, not 4"),
        (with_names(*(f"9 {name}" for name in "ABCDE")), "line 7: 'A' .* is not a number"),
        (with_names("", *["08:00 - 9:30"] * 4), "line 8: '08:00 - 9:30' means time windows"),
        (with_names("Hub", "8:00", *"BCD"), "line 8: '8:00' means time windows"),
        (with_names("Hub", "Ash Lane 8:00-9:30", *"BCD"), "line 8: .* means time windows"),
        (with_names(*(f"{name} 60 90" for name in "ABCDE")), "line 7: .* time windows.* quotes"),
        (with_names(*"ABCDE").replace("3 6 8", "3 6"), "line 9: 'C' .* is not a number"),
        (with_names(*"ABCDE").replace("2 4\n", "2 4 tons\n"), "line 14: 'tons'"),
    ],
)
def test_names_hide_no_missing_or_surplus_number(text, words):
    with pytest.raises(cvrp.InputError, match=words):
        read(text)


def test_the_diagonal_is_ignored_whatever_it_holds():
    text = "DIMENSION: 2\nCAPACITY: 1\nDEMAND_SECTION\n1 0\n2 1\nEDGE_WEIGHT_SECTION\n"
    assert read(text + "inf 0.25\n2 -1").matrix.tolist() == [[0, 0.25], [2, 0]]
    with pytest.raises(cvrp.InputError, match="row 2, column 1 of EDGE_WEIGHT_SECTION is nan"):
        read(text + "0 1\nnan 0")


THREE = "DIMENSION: 3\nCAPACITY: 2\nDEMAND_SECTION\n1 0\n2 1\n3 1\nEDGE_WEIGHT_SECTION\n"


def test_inf_closes_a_road():
    closed = read(THREE + "0 1 1\n1 0 inf\n1 1 0").closed_roads
    assert np.argwhere(closed).tolist() == [[1, 2]]


@pytest.mark.parametrize(
    ("kind", "matrix"),
    [("CVRP", [[0, 1, 2], [1, 0, 4], [2, 4, 0]]), ("ACVRP", [[0, 1, 2], [0, 0, 4], [0, 0, 0]])],
)
def test_the_type_says_whether_zeros_below_the_diagonal_are_padding(kind, matrix):
    stated = parse_vrplib(f"TYPE: {kind}\n{THREE}0 1 2\n0 0 4\n0 0 0")
    assert stated.fields["matrix"].tolist() == matrix


def test_a_huge_capacity_means_no_limit():
    instance = read(RAYS.replace("CAPACITY : 10", "CAPACITY : 1e30"))
    assert cvrp.solve(instance, "cw_parallel").vehicles == 1


@given(st.integers(3, 30), st.integers(0, 999), st.sampled_from(["EUC_2D", "FULL_MATRIX", "LOWER"]))
def test_we_agree_with_vrplib_on_what_it_writes(nodes, seed, form):
    rng = np.random.default_rng(seed)
    data = {"TYPE": "CVRP", "DIMENSION": nodes, "CAPACITY": 50, "VEHICLES": nodes}
    matrix = rng.integers(1, 4000, (nodes, nodes)) / 8 * (1 - np.eye(nodes))
    if form == "EUC_2D":
        data |= {"EDGE_WEIGHT_TYPE": form, "NODE_COORD_SECTION": rng.normal(0, 99, (nodes, 2))}
    else:
        rows = [matrix[i, :i] for i in range(1, nodes)] if form == "LOWER" else matrix
        layout = "LOWER_ROW" if form == "LOWER" else form
        data |= {"EDGE_WEIGHT_TYPE": "EXPLICIT", "EDGE_WEIGHT_FORMAT": layout}
        data |= {"EDGE_WEIGHT_SECTION": rows}
    demands = np.r_[0, rng.integers(0, 200, nodes - 1) / 4]
    vrplib.write_instance("it.vrp", data | {"DEMAND_SECTION": demands, "DEPOT_SECTION": [1]})
    theirs, ours = vrplib.read_instance("it.vrp"), cvrp.read("it.vrp", rounding="exact")
    distances = [[ours.distance(i, j) for j in range(nodes)] for i in range(nodes)]
    assert np.allclose(distances, theirs["edge_weight"], atol=1e-5)
    assert ours.demands.tolist() == theirs["demand"].tolist()
    assert (ours.capacity, ours.max_vehicles) == (theirs["capacity"], theirs["vehicles"])


def test_public_files_are_read_and_their_solutions_cost_what_the_catalog_says(shared, cli):
    with (shared / "data/catalog.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if int(row["customers"]) <= 1000]
    checked = 0
    for row in rows:
        path = shared / "data" / row["set"] / f"{row['name']}.vrp"
        if path.exists():
            assert cvrp.read(path).num_customers == int(row["customers"])
        if path.with_suffix(".sol").exists():
            verdict, _, cost, *_ = cli("check", path, path.with_suffix(".sol")).out.split()
            assert verdict == "feasible:", path
            assert float(cost[:-1]) == pytest.approx(float(row["best_known"]), abs=0.011), path
            checked += 1
    assert checked > 100
