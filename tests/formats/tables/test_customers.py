import csv
import io
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cvrp
from tests.examples import ORDERS, workbook
from tests.tables import answered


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
        "Size,X,Y,Demand_Crates\n0,0,0,0\n1,3,4,2",
        "x,y,weight,dailyDemand,Demand Point\n0,0,0,0,1\n3,4,9,2,2",
        "x,y,Size,demandcrates\n0,0,0,0\n3,4,9,2",
        "x,y,Store id,Order (pallets)\n0,0,0,0\n3,4,9,2",
        "name,x,y,demand\nCentralWarehouse,0,0,0\nOffice Depot,3,4,2",
        "x,y,demand,timezone,open invoices,available\n0,0,0,,,\n3,4,2,01:00,3,1",
        "Store X\tStore Y\tDemand in crates\n0\t0\t0\n3\t4\t2",
        "x,y,qty,demand pattern\n0,0,0,\n3,4,2,weekly",
        "Weekly demand,Store names\nStore X,Store Y,No. of crates\n0,0,0\n3,4,2",
        "x,y,demand,service time,created at\n0,0,0,,\n3,4,2,00:10,09:30",
        "x,y,demand,deliver by,pickup address\n0,0,0,,\n3,4,2,Van 2,1 Ash Lane",
    ],
)
@pytest.mark.filterwarnings("ignore:.*are unused here")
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
        ("x,y,demand\n0,0,0\n1,1,4 or 5", "line 3: in column 'demand', '4 or 5' is not a number"),
        ("name,x,y,demand\n\nA,1,1,12\ndepot,0,0,0", r"line 3: customer 1 \(A\) has demand 12"),
        ("x,y,demand\n0,0,3\n1,1,1", "line 2: no row is named depot"),
        ("depot,x,y,demand\nNorth,0,0,0\nSouth,1,1,1", "line 2: there is no depot 'North'"),
        ("x,y,demand,Ready time\n0,0,0,0\n1,1,1,8:00", "'Ready time' means time windows"),
        ("x,y,size,order_crates\n0,0,0,0\n1,1,2,3", "both 'order_crates' and 'size'"),
        ("x,y,demand_kg,demand_pallets,demand_m3\n0,0,0,0,0", "both 'demand_kg' and"),
        ("x,y,weight,volume\n0,0,0,0", "(?s)both 'volume' and 'weight' .*columns=demand:"),
        ("x,y,lat,lon,demand\n0,0,0,0,0", "(?s)there are both x,y and lat,lon; .*columns="),
        ("lat,lon,demand\n120,45,0", "line 2: 'lat' is 120"),
        ("name,demand\ndepot,0", "distances="),
        ("0,0,0\n1,1,1", "no table with a header"),
        ("x,y,demand", "no row below"),
        (" \n", "empty"),
    ],
)
def test_a_doubtful_table_is_refused_with_the_cause(text, words):
    with pytest.raises(cvrp.InputError, match=words):
        read(text)


@pytest.mark.parametrize(
    ("title", "entry"),
    [
        ("deliver by", "09:30"),
        ("DeliverBefore", "540"),
        ("not_after", "noon"),
        ("Latest delivery", "2025-03-01 10:00"),
        ("Delivery time", "9 am"),
        ("No later than", "600"),
        ("To be delivered by", "09:30"),
        ("Delivery time", "2025-03-01 10:00"),
        ("Opening hours", "8-12"),
        ("Wunschtermin", "08:00-12:00"),
    ],
)
def test_a_time_window_under_any_header_needs_travel_times(title, entry):
    with pytest.raises(cvrp.InputError, match=f"'{title}' means time windows"):
        read(f"x,y,demand,{title}\n0,0,0,\n1,1,1,{entry}")


@pytest.mark.parametrize(
    "text", ["name,x,y,demand\nYard,0,0,0\nInn,3,4,0\nMill,1,1,1", "x,y\n0,0\n3,4\n1,1"]
)
def test_a_first_row_that_may_be_an_order_is_the_depot_only_once_that_is_confirmed(text):
    instance, said = answered(text, capacity=10)
    assert ("no row is named depot" in said, instance.num_customers) == (True, 2)


def test_a_chain_store_without_demand_does_not_beat_the_first_row():
    assert read("name,x,y,demand\nYard,0,0,\nOffice Depot,3,4,0").names[0] == "Yard"


@pytest.mark.parametrize("column", ["name", "Site description"])
@pytest.mark.parametrize(
    "name",
    ["Main Depot", "main_depot", "Zentraldepot", "Warehouse", "LeedsDC", "Склад", "北京仓库"],
)
def test_a_row_named_like_a_depot_beats_a_first_customer_without_demand(column, name):
    instance = read(f"{column},x,y,demand\n5 Depot Road,1,1,0\nHome Depot,2,2,1\n{name},3,3,0")
    assert instance.coordinates[:, 0].tolist() == [3, 1, 2]


@pytest.mark.parametrize(
    ("axes", "points", "far"),
    [
        ("lat,lon", "45,9 45.1,9 45,9.2 0,0", "line 5 at 0,0 lies"),
        ("lat,lon", "0,0 45,9 45.1,9 45,9.2", "line 2 at 0,0 lies"),
        ("lat,lon", "45,9 45.1,9 45,9.2 0,0 0,0", "line 5 at 0,0, line 6 at 0,0 lie"),
        ("lat,lon", "45,9 45.1,9 9.2,45 45,9.2", "line 4 at 9.2,45 lies"),
        ("lat,lon", "48,2 52,13 40,-4 42,12 0,0", "line 6 at 0,0 lies"),
        ("x,y", "500,500 510,505 495,490 0,0", "line 5 at 0,0 lies"),
        ("x,y", "0,0 50,50 52,51 49,48 47,52", None),
        ("x,y", "0,0 1,1 2,0 90,90 91,92 92,90", None),
        ("x,y", "0,0 0,0 0,0 3,4", None),
        ("lat,lon", "-17,179.9 -17.1,179.8 -17,179.7 -17,-179.9", None),
    ],
)
def test_a_stop_absurdly_far_from_all_others_is_a_question(axes, points, far):
    rows = [f"{point},{min(k, 1)}" for k, point in enumerate(points.split())]
    text = "\n".join([f"{axes},demand", *rows])
    if far:
        assert f"{far} far from all other stops" in answered(text, capacity=10)[1]
    else:
        assert read(text).num_customers == len(rows) - 1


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


@pytest.mark.parametrize("note", ["ring twice, before 11am", "only 09:00-10:00", "by 9:30"])
def test_a_time_in_a_column_of_notes_is_told(note):
    with pytest.warns(UserWarning, match="'notes' is only passed on to the drivers"):
        read(f'x,y,demand,notes\n0,0,0,\n1,1,1,"{note}"\n2,2,1,gate\n3,3,1,dog')
