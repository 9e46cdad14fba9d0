from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cvrp
from tests.examples import workbook

TABLE = "id,name,demand\n2,A,1\n0,Depot,0\n1,New York,1"
# Between A, Depot and New York.
ROADS = [[0, 1.5, 2], [3, 0, 4], [5, 6, 0]]
EXPECTED = [[0, 3, 4], [1.5, 0, 2], [6, 5, 0]]


def read(roads, table=TABLE, **options):
    Path("it.csv").write_text(table)
    Path("roads").write_bytes(roads if isinstance(roads, bytes) else roads.encode())
    return cvrp.read("it.csv", capacity=2, distances="roads", **options)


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


@pytest.mark.parametrize(
    "roads",
    [
        "0\n1 0\n2 4 0",
        "0,1,2\n,0,4\n,,0",
        "0,0,0\n1,0,0\n2,4,0",
        "0 1 2\n0 0 4\n0 0 0",
        "-,-,-\n1,-,n/a\n2,4,-",
        "0,-1,-1\n1,0,-1\n2,4,0",
        ",New York,Depot,A\nNew York,0,0,0\nDepot,4,0,0\nA,2,1,0",
        "from,to,km\nA,Depot,1\nA,New York,2\nNew York,Depot,4",
        "km,p,q,min\n1,A,Depot,9\n2,A,New York,9\n4,New York,Depot,9",
        "InputID,TargetID,Distance\n0,1,4\n0,2,1\n1,2,2",
        "A,Depot,1\nA,New York,2\nNew York,Depot,4",
    ],
)
def test_one_triangle_gives_distances_both_ways(roads, recwarn):
    assert read(roads).matrix.tolist() == [[0, 1, 4], [1, 0, 2], [4, 2, 0]]
    (summary,) = recwarn
    assert "one way standing for both" in str(summary.message)


@pytest.mark.parametrize("title", ["store_id", "Filiale", "PLZ"])
@pytest.mark.parametrize("ids", [("S2", "S0", "S1"), ("002", "000", "001")])
def test_any_column_that_tells_the_rows_apart_may_label_the_matrix(title, ids):
    table = f"name,{title},demand\nA,{ids[0]},1\nDepot,{ids[1]},0\nB,{ids[2]},1"
    c, a, b = (int(own) if own.isdigit() else own for own in ids)
    roads = f",{a},{b},{c}\n{a},0,4,3\n{b},6,0,5\n{c},1.5,2,0"
    chosen = f"labels:{title}" if ids[0].isdigit() else None
    assert read(roads, table, columns=chosen).matrix.tolist() == EXPECTED


@pytest.mark.parametrize(("taken", "way"), [("no", 1), ("shop id", 2)])
def test_labels_that_fit_two_columns_are_a_question(taken, way):
    table = "no,shop id,demand\n1,3,0\n2,1,1\n3,2,1"
    roads = ",1,2,3\n1,0,1,2\n2,1,0,3\n3,2,3,0"
    with pytest.raises(cvrp.InputError, match="fit 'shop id', but they could be those of"):
        read(roads, table)
    assert read(roads, table, columns=f"labels:{taken}").distance(0, 1) == way


@given(
    seed=st.integers(0, 10**6),
    header=st.sampled_from(
        ["from to km", "Origin_ID Destination_ID minutes", "to distance_m time from", "p q r", ""]
    ),
    separator=st.sampled_from(",;\t"),
    prefix=st.sampled_from(["Stop ", "1"]),
)
def test_pairs_are_read_back_in_any_order(seed, header, separator, prefix):
    rng = np.random.default_rng(seed)
    nodes = int(rng.integers(3, 13))
    matrix = rng.integers(1, 999, (nodes + 1, nodes + 1)) / 10 * (1 - np.eye(nodes + 1))
    rows = [[f"{prefix}{i}", f"{prefix}{j}", str(km)] for (i, j), km in np.ndenumerate(matrix)]
    if header.startswith("to"):
        rows = [[to, km, "7", origin] for origin, to, km in rows]
    lines = [header.split(), *(rows[k] for k in rng.permutation(len(rows)))]
    table = "id,demand\n" + "".join(f"{prefix}{k},{min(k, 1)}\n" for k in range(nodes))
    instance = read("\n".join(map(separator.join, lines)), table)
    assert instance.matrix.tolist() == matrix[:nodes, :nodes].tolist()


@pytest.mark.parametrize("form", ["text", "array"])
def test_inf_is_a_closed_road(form):
    ways = np.array([[0, 1, np.inf], [1, 0, 2], [3, 2, 0]])
    Path("it.csv").write_text("name,demand\nDepot,0\nA,1\nB,1")
    np.savetxt("km.csv", ways, "%g", ",")
    instance = cvrp.read("it.csv", capacity=2, distances=ways if form == "array" else "km.csv")
    assert np.argwhere(instance.closed_roads).tolist() == [[0, 2]]


def test_a_closed_road_stays_closed_when_seconds_become_minutes():
    Path("it.csv").write_text("name,demand\nDepot,0\nA,1\nB,1")
    Path("s.csv").write_text("seconds\n0,60,99999\n60,0,120\n180,120,0")
    instance = cvrp.read("it.csv", capacity=2, durations="s.csv")
    assert (np.argwhere(instance.closed_roads).tolist(), instance.durations[2, 0]) == ([[0, 2]], 3)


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
        ("from,to,km\n0,1,5\n0,2,5", "no row gives the distance between '2' and '1'"),
        ("from,to,km\nDepot,A,5\nA,Newark,5", "'New York' is missing"),
        ("from,to,km\n0,1,5\n0,2,5\n1,2,5\n0,1,6", "line 2: .* listed again"),
        ("from,to,km\n0,1,5\n0,2,\n1,2,5", "line 3: the distance is missing"),
        ("from,to,km\n0,1,5\n0,2,5,5\n1,2,5", "line 3: this row has 4 cells"),
        ("from,to,km,miles\n0,1,8,5", "both 'km' and 'miles'"),
    ],
)
def test_a_matrix_that_does_not_fit_is_refused_with_the_cause(roads, words):
    with pytest.raises(cvrp.InputError, match=words):
        read(roads)
