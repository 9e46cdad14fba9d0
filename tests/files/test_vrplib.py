import csv
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cvrp
from tests.instances import RAYS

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
        ("\n1\n-1", "\n1\n2\n-1", "2 depots"),
        ("CVRP", "CVRPTW", "time windows"),
        (RAYS, "", "empty"),
    ],
)
def test_a_broken_file_is_refused_with_the_cause(old, new, words):
    with pytest.raises(cvrp.InputError, match=words):
        read(RAYS.replace(old, new))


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
