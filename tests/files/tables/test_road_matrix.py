from pathlib import Path

import pandas as pd
import pytest

import cvrp
from tests.instances import workbook

TABLE = "id,name,demand\n2,A,1\n0,Depot,0\n1,New York,1"
# Between A, Depot and New York.
ROADS = [[0, 1.5, 2], [3, 0, 4], [5, 6, 0]]
EXPECTED = [[0, 3, 4], [1.5, 0, 2], [6, 5, 0]]


def read(roads, table=TABLE):
    Path("it.csv").write_text(table)
    Path("roads").write_bytes(roads if isinstance(roads, bytes) else roads.encode())
    return cvrp.read("it.csv", capacity=2, distances="roads")


@pytest.mark.parametrize(
    "roads",
    [
        "0,1.5,2\n3,0,4\n5,6,0",
        "0 1,5 2\n3\t0  4\n5 6 0\n",
        "Road km\n\n-;1,5;2\n3;;4\n5;6;inf",
        "Road km\nfrom/to,new york,A,Depot\nDepot,4,3,0\nNew York,0,5,6\nA,2,0,1.5",
        ",A,Far,Depot,New York\nA,0,,1.5,2\nDepot,3,9,0,4\nFar,9,0,9,9\nNew York,5,9,6,0",
        "Depot,A,New York\n0,3,4\n1.5,0,2\n6,5,0",
        "Depot,0,3,4\nA,1.5,0,2\nNew York,6,5,0",
        '"Depot" "A" "New York"\n"Depot" 0 3 4\n"A" 1.5 0 2\n"New York" 6 5 0',
        "id,0,1,2\n0,0,4,3\n1,6,0,5\n2,1.5,2,0",
        workbook(notes=[["km"]], km=[[], *([None, *row] for row in ROADS)]),
    ],
)
def test_a_matrix_is_matched_to_the_table_by_labels_or_else_by_order(roads):
    assert read(roads).matrix.tolist() == EXPECTED


@pytest.mark.parametrize("index", [True, False])
def test_the_labels_that_pandas_adds_count_the_rows(index):
    roads = pd.DataFrame(ROADS).to_csv(index=index)
    assert read(roads, "name,demand\nA,1\nDepot,0\nB,1").matrix.tolist() == EXPECTED


@pytest.mark.parametrize("roads", ["0\n1 0\n2 4 0", "0,1,2\n,0,4\n,,0"])
def test_one_triangle_gives_distances_both_ways(roads):
    assert read(roads).matrix.tolist() == [[0, 1, 4], [1, 0, 2], [4, 2, 0]]


def test_coordinates_beside_a_matrix_do_not_affect_distances():
    instance = read("0,7\n9,0", "lat,lon,demand\n45,9,0\n46,9,1")
    assert cvrp.Solution(instance, [[1]]).cost == 16
    assert (instance.coordinates[1] - instance.coordinates[0]).tolist() == [0, 1]


@pytest.mark.parametrize(
    ("roads", "words"),
    [
        ("0,1\n1,0", "roads: the matrix has 2 rows of 2 cells, but the table has 3"),
        ("0,1,2\n3,0,\n5,6,0", "roads line 2: in column 3, a distance is missing"),
        ("0,1,2\n3,0,-4\n5,6,0", "line 2: in column 3, a distance is negative"),
        ("0,1,2\n3,0,far\n5,6,0", "line 2: in column 3, 'far' is not a number"),
        ("0 1 2\n3 4\n5 6 0", "differ in length"),
        ("0;1.250;2\n3;0;4\n5;6;0", "decimal=point"),
        ("Depot,A,Newark\n0,3,4\n1,0,2\n6,5,0", "line 1: .* 'New York' is missing"),
        (",Depot,A,New York\nDepot,0,3,4\nB,1,0,2\nNew York,6,5,0", "'A' is missing"),
    ],
)
def test_a_matrix_that_does_not_fit_is_refused_with_the_cause(roads, words):
    with pytest.raises(cvrp.InputError, match=words):
        read(roads)
