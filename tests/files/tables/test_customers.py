import csv
import io
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cvrp
from tests.instances import ORDERS, workbook


def read(text, capacity=10, **options):
    Path("it.csv").write_text(text, encoding="utf-8")
    return cvrp.read("it.csv", capacity=capacity, **options)


HEADERS = [
    ["name", "x", "y", "demand"],
    [" Customer ID", "X coord", "Y_Coord ", "Weight (kg)"],
    ["NOME", "X [m]", "Y [m]", "Quantità"],
]


@given(
    seed=st.integers(0, 10**6),
    separator=st.sampled_from([*",;\t|:~", "xlsx"]),
    mark=st.sampled_from(".,"),
    header=st.sampled_from(HEADERS),
    titled=st.booleans(),
)
def test_a_table_is_read_back_however_it_was_saved(seed, separator, mark, header, titled):
    rng = np.random.default_rng(seed)
    nodes = int(rng.integers(1, 9))
    points, depot = rng.integers(-(10**6), 10**6, (nodes, 2)) / 100, rng.integers(nodes)
    demands = rng.integers(0, 100, nodes) / 10 * (np.arange(nodes) != depot)
    names = ["DEPOT" if k == depot else f'Città "{k}", a;b' for k in range(nodes)]
    rows = [
        [name, *point, demand] for name, point, demand in zip(names, points, demands, strict=True)
    ]
    columns = rng.permutation(5)
    rows = [[[*row, "note"][k] for k in columns] for row in [header, *rows]]
    rows.insert(rng.integers(1, len(rows) + 1), [""] * 5)
    rows = [["Demand, by customer"], []] * titled + rows
    if separator == "xlsx":
        Path("it.xlsx").write_bytes(workbook(notes=[["Ask about the demand"]], orders=rows))
        instance = cvrp.read("it.xlsx", capacity=10)
    else:
        text = io.StringIO()
        cells = [[c if type(c) is str else f"{c:,}".replace(",", "_") for c in r] for r in rows]
        marks = str.maketrans("._", ",." if mark == "," else ".,")
        cells = [[c if c in header else c.translate(marks) for c in row] for row in cells]
        csv.writer(text, delimiter=separator).writerows(cells)
        instance = read(text.getvalue())
    order = [depot, *(k for k in range(nodes) if k != depot)]
    assert instance.coordinates.tolist() == points[order].tolist()
    assert instance.demands.tolist() == demands[order].tolist()
    assert list(instance.names) == [names[k] for k in order]


@pytest.mark.parametrize(
    "text",
    [
        "x y demand\n0 0 0\n3\t4   2",
        "sep=;\nx;y;demand\n0;0;\n# a remark\n3;4;2\nTotal;;2",
        'x , y , "Demand\n(kg)"\n"0" , 0 , 0\n="3" , \'4 , 2',
        "name,x,y,demand\ndepot,0,0,0\nA,3,4,2\nTOTAL,3,4,2",
        "type,x,y,demand,weight\nshop,3,4,2,70\nDepot,0,0,0,0",
        "id,depot,x,y,qty\n7,no,3,4,2\n8,yes,0,0,0",
        "x,y,demand,remark\n3,4,2,\n0,0,0,depot",
        "name,x,y,demand\nDepot 7,3,4,2\nMain depot,0,0,",
        "name,x,y,demand,pickup,vehicle type\nHub,0,0,0,,van\nA,3,4,2,0,van",
    ],
)
def test_other_forms_give_the_same_instance(text):
    instance = read(text)
    assert instance.coordinates.tolist() == [[0, 0], [3, 4]]
    assert instance.demands.tolist() == [0, 2]


def test_distances_are_unrounded_and_on_the_globe_in_kilometres():
    assert read("x,y,demand\n0,0,0\n1,1,1").distance(0, 1) == pytest.approx(2**0.5)
    # A degree of the equator is the 360th part of the mean circumference, 40,030.2 km.
    globe = read("Longitude;Latitude;Demand\n10,125;0;0\n11,125;0;1")
    assert globe.distance(0, 1) == pytest.approx(40_030.2 / 360, abs=0.001)


@pytest.mark.parametrize(
    ("cells", "options", "demands"),
    [
        (["1,250", "0,5"], {}, [1.25, 0.5]),
        (["1.250", "0,5"], {}, [1250, 0.5]),
        (["1,250", "1,000,000"], {}, [1250, 10**6]),
        (["1 250,5", "1'250.5"], {}, [1250.5, 1250.5]),
        (["1.250", "3"], {"decimal": "point"}, [1.25, 3]),
        (["1.250", "3"], {"decimal": "comma"}, [1250, 3]),
    ],
)
def test_the_other_cells_or_the_user_decide_what_a_mark_means(cells, options, demands):
    text = "x;y;demand\n0;0;0\n" + "".join(f"1;1;{cell}\n" for cell in cells)
    assert read(text, capacity=10**7, **options).demands.tolist() == [0, *demands]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x;y;demand\n0;0;0\n1;1;1,250", "line 3: .* may mean 1.250 or 1250; .* decimal=comma"),
        ("x,y,demand\n0,0,0\n3,5,4,5,2", "line 3: this row has 5 cells, but the header has 3"),
        ('x,y,demand,n\n0,0,0,"a\n1,1,1,"b\n2,2,2,c', "line 2: a quote"),
        ("x,y,demand\n0,0,0\n1,,1", "line 3: 'y' is empty"),
        ("x,y,demand\n0,0,0\n1,1,", "line 3: 'demand' is empty"),
        ("x,y,demand\n0,0,0\n1,1,4 kg", "line 3: in column 'demand', '4 kg' is not a number"),
        ("name,x,y,demand\n\nA,1,1,12\ndepot,0,0,0", r"line 3: customer 1 \(A\) has demand 12"),
        ("x,y,demand\n0,0,3\n1,1,1", "line 2: no row is named depot"),
        ("name,x,y,demand\nDepot 1,0,0,0\nDepot 2,1,1,0", "line 3: .* several depots"),
        ("depot,x,y,demand\nNorth,0,0,0\nSouth,1,1,1", "several depots"),
        ("x,y,demand,Ready time\n0,0,0,0\n1,1,1,8:00", "'Ready time' means time windows"),
        ("x,y,demand,Pick-up\n0,0,0,0\n1,1,1,2", "pickups"),
        ("x,y,demand,vehicle type\n0,0,0,van\n1,1,1,truck", "a mixed fleet"),
        ("x,y,weight,volume\n0,0,0,0", "line 1: both 'weight' and 'volume' .* columns=demand:"),
        ("x,y,lat,lon,demand\n0,0,0,0,0", "line 1: there are both x,y and lat,lon; .* columns="),
        ("lat,lon,demand\n120,45,0", "line 2: 'lat' is 120"),
        ("name,demand\ndepot,0", "distances="),
        ("x,y,stuff\n0,0,0", "columns=demand:HEADER"),
        ("0,0,0\n1,1,1", "no table with a header"),
        ("x,y,demand", "no row below"),
        (" \n", "empty"),
    ],
)
def test_a_doubtful_table_is_refused_with_the_cause(text, words):
    with pytest.raises(cvrp.InputError, match=words):
        read(text)


def test_a_table_too_large_for_all_pairs_is_solved():
    points = np.random.default_rng(0).random((2600, 2))
    text = "lat,lon,demand\n45,9,0\n" + "".join(f"{45 + a},{9 + b},1\n" for a, b in points)
    assert cvrp.solve(read(text, capacity=50), iterations=100).status == "ok"


def test_the_keys_settle_what_is_in_doubt():
    text = "x,y,lat,lon,weight,Ładunek\n0,0,0,0,0,0\n3,4,1,1,5,6"
    instance = read(text, columns={"x": "x", "demand": "ładunek"})
    assert (instance.distance(0, 1), instance.demands[1]) == (5, 6)
    with pytest.raises(cvrp.InputError, match=r"no column is headed 'weigt'\. Did you mean"):
        read(text, columns={"demand": "weigt"})

    rows = [line.split(",") for line in ORDERS.splitlines()]
    Path("week.xlsx").write_bytes(workbook(Mon=rows, Tue=rows[:3]))
    with pytest.raises(cvrp.InputError, match="choose with sheet=Mon"):
        cvrp.read("week.xlsx", capacity=10)
    assert cvrp.read("week.xlsx", capacity=10, sheet="Tue").num_customers == 1
