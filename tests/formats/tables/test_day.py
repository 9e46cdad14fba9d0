"""Orders, fleets and depots as people write them."""

import csv
import datetime
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cvrp
from tests.examples import workbook
from tests.tables import ORDERS, answered, options_of, read, with_columns

NO_DEPOT = "name,x,y,weight (kg)\nInn,3,4,4\nMill,6,8,5"
SHOPS = "name,demand\nDepot,0\nInn,1\nMill,1"
MINUTES = [[0, 6, 15], [6, 0, 9], [15, 9, 0]]
INF = np.inf


@pytest.mark.slow
def test_every_shared_day_gives_its_optimum_or_names_its_fault(shared, monkeypatch):
    monkeypatch.chdir(shared / "days")
    with open("expected-planning.csv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert rows
    for row in rows:
        options = options_of(row["overrides"])
        if row["mentions"]:
            with pytest.raises(cvrp.InputError, match=row["mentions"]):
                read(row["file"], **options)
            continue
        result = cvrp.solve(read(row["file"], **options)[0], iterations=20_000)
        assert result.cost == pytest.approx(float(row["cost"]), abs=1e-4), row
        assert len(result.solution.unserved) == int(row["unserved"] or 0), row


@pytest.mark.parametrize(
    ("titles", "cells", "window"),
    [
        ("time_window_start,time_window_end", "08:00,09:30", (480, 570)),
        ("delivery_start,delivery_end", "2022-03-17T10:30:00,2022-03-17T12:00:00", (630, 720)),
        ("from time,to time", "17/03/2022 10:30,17/03/2022 12:00", (630, 720)),
        ("opens,closes", "2022-03-17 23:00,2022-03-18 01:00", (1380, 1500)),
        ("opens,closes", "2022-03-17T08:00:00+01:00,2022-03-17T09:00:00+01:00", (480, 540)),
        ("opens,closes", "3/17/2022 8:00 AM,3/17/2022 12:30 PM", (480, 750)),
        ("visit_start_s,visit_end_s", "10800,14400", (180, 240)),
        ("franja_inicio,franja_fin", "8:00AM,12:15 pm", (480, 735)),
        ("earliest,latest", "12:00 AM,8h30", (0, 510)),
        ("opens,closes", "23:00,25:30", (1380, 1530)),
        ("window,note", "23:00-01:30+1,", (1380, 1530)),
        ("opens,closes", "18:00,00:00", (1080, 1440)),
        ("not before,not after", "9 am,noon", (540, 720)),
        ("ready (min),due (min)", "30,90", (30, 90)),
        ("window,note", "22:00-02:00,", (1320, 1560)),
        ("slot,note", "09:00 \u2013 20:00,", (540, 1200)),
        ("time,note", "\"('16:00', '21:00')\",", (960, 1260)),
        ("time window,note", "1-3pm,", (780, 900)),
        ("opening hours,note", "8-12,", (480, 720)),
        ("window (min),note", "8-12,", (8, 12)),
        ("window,note", "after 14:00,", (840, INF)),
        ("No later than,note", "9:30,", (0, 570)),
    ],
)
def test_a_window_is_read_in_any_form(titles, cells, window):
    instance, _ = read(with_columns(titles, ",", cells, ","), capacity=9, speed=60)
    assert instance.windows.tolist() == [[0, INF], [*window], [0, INF]]


@given(st.integers(0, 1439), st.integers(0, 600), st.sampled_from(["time", "date", "span", "pm"]))
def test_a_spreadsheet_s_time_cells_are_read_back(opens, length, form):
    def cell(minutes):
        moment = datetime.datetime(2031, 5, 6) + datetime.timedelta(minutes=minutes)
        if form == "span" or (minutes >= 1440 and form != "date"):
            return datetime.timedelta(minutes=minutes)
        return {"time": moment.time(), "date": moment, "pm": moment.strftime("%I:%M%p")}[form]

    rows = [["x", "y", "demand", "opens", "closes"], [0, 0, 0]]
    rows += [[0, 0, 1, cell(opens), cell(opens + length)], [0, 0, 1, cell(600), cell(660)]]
    Path("it.xlsx").write_bytes(workbook(orders=rows))
    instance, _ = read("it.xlsx", capacity=9, speed=60)
    assert instance.windows[1].tolist() == [opens, opens + length]


@pytest.mark.parametrize(
    ("titles", "cells", "said"),
    [
        ("opens,closes", "14:00,09:00", "line 3: .* closes at 9:00, before it opens at 14:00"),
        ("opens,closes", "480,540", "'opens' does not state its unit"),
        ("window,note", "8:00-12:00; 14:00-18:00; soon,", "line 3: .* is none"),
        ("window,note", "soon,", "'soon' does not fit"),
        ("delivery time,note", "9 am,", "closes:delivery time"),
        ("window,opening hours", "8:00-9:00,7:00-15:00", "head it 'window 2'"),
    ],
)
def test_a_doubtful_window_is_refused(titles, cells, said):
    with pytest.raises(cvrp.InputError, match=said):
        read(with_columns(titles, ",", cells, ","), capacity=9, speed=60)


def test_columns_gives_a_role_with_its_unit_or_switches_it_off():
    table = with_columns("a,due,prize", ",,", "8,9:00,5", "9,10:00,")
    instance, _ = read(table, capacity=9, speed=60, columns="opens:a (h)")
    assert (instance.windows[1].tolist(), instance.prizes[1]) == ([480, 540], 5)
    instance, _ = read(table, capacity=9, columns={"window": None, "prize": None})
    assert instance.features == frozenset()
    assert "prize" in cvrp.solve(instance, "cw_parallel").stops


def test_orders_of_different_dates_are_not_mixed_silently():
    dated = with_columns("closes", "", "2031-05-06 09:00", "2031-05-07 10:00")
    with pytest.raises(cvrp.InputError, match=r"2031-05-06 \(1\), 2031-05-07 \(1\); .* date="):
        read(dated, capacity=9, speed=60)
    one, _ = read(dated, capacity=9, speed=60, date="2031-05-07")
    assert (one.names, one.windows[1, 1], one.details.date) == (
        ("Depot", "Mill"),
        600,
        "2031-05-07",
    )
    assert read(dated, capacity=9, speed=60, date="all")[0].windows[2, 1] == 1440 + 600
    plain = with_columns("delivery date", "", "30/04/2031", "01/05/2031")
    assert "2031-04-30 (1), 2031-05-01 (1)" in answered(plain, capacity=9)[1]
    serial = with_columns("date", "", "47974", "47975")
    assert "2031-05-06 (1), 2031-05-07 (1)" in answered(serial, capacity=9)[1]
    unclear = with_columns("closes", "", "05/06/2031 9:00", "")
    assert "on 2031-06-05" in read(unclear, capacity=9, speed=60)[1]


def test_a_shift_with_a_decimal_comma_is_no_span_of_hours():
    assert read(ORDERS, fleet="name;capacity;shift (h)\nvan;9;7,5", speed=30)[0].shift == 450


def test_on_a_night_shift_early_windows_are_those_after_midnight():
    table = with_columns("window", "22:00-06:00", "23:00-23:30", "01:00-02:00")
    instance, _ = read(table, capacity=9, speed=60)
    assert instance.windows.tolist() == [[1320, 1800], [1380, 1410], [1500, 1560]]


def test_working_hours_give_the_plan_a_clock_and_leave_the_problem_plain():
    instance, _ = read(ORDERS, capacity=9, speed=60, service=10, shift="07:00-15:00")
    stops = cvrp.solve(instance, "nearest_neighbor").stops
    assert stops["arrival time"].tolist() == ["07:00", "07:05", "07:20", "07:40"]
    assert stops["departure"].tolist() == [420, 435, 450, 460]


def test_loading_delays_the_departure_and_counts_towards_the_shift():
    table = with_columns("loading (min),window", "20,07:00-18:00", ",", ",")
    result = cvrp.solve(read(table, capacity=9, speed=60, shift=40)[0], iterations=500)
    assert result.stops["departure time"][0] == "07:20"
    with pytest.raises(cvrp.InputError, match=r"\(Mill\): too far for any vehicle's shift"):
        read(table, capacity=9, speed=60, shift=39)


@pytest.mark.parametrize(
    ("orders", "options"),
    [
        (NO_DEPOT, {"depot": "1,2", "capacity": 9}),
        (NO_DEPOT, {"depot": (1, 2), "capacity": 9}),
        (ORDERS, {"depot": "1,2", "capacity": 9}),
        (NO_DEPOT, {"depots": "Depot name;X;Y\nYard;1;2", "capacity": 9}),
        (NO_DEPOT, {"fleet": "vehicle_id,vehicle_capacity,x,y\na,9,1,2\nb,9,1,2"}),
        (with_columns("depot_x,depot_y", "1,2", "1,2", table=NO_DEPOT), {"capacity": 9}),
        (f"{NO_DEPOT}\nWH,1,2,", {"depot": "wh", "capacity": 9}),
    ],
)
def test_the_depot_may_be_stated_anywhere(orders, options):
    instance, _ = read(orders, **options)
    assert instance.coordinates.tolist() == [[1, 2], [3, 4], [6, 8]]
    assert (instance.demands.tolist(), instance.features) == ([0, 4, 5], frozenset())


@pytest.mark.parametrize("options", [{"depot": "WH"}, {"fleet": "name,start\nvan,WH"}])
def test_the_depot_may_be_only_a_label_of_a_matrix_by_postcode(options):
    orders = "order,postcode,demand\n1,B2,1\n2,B1,1\n3,B2,1"
    instance, _ = read(
        orders, capacity=9, distances=",B1,WH,B2\nB1,0,3,5\nWH,3,0,7\nB2,5,7,0", **options
    )
    assert instance.matrix[0].tolist() == [0, 7, 3, 7]


@pytest.mark.parametrize(
    ("title", "form"),
    [("location", '"{0}, {1}"'), ("lon/lat", "{1};{0}"), ("wkt", "POINT ({1} {0})")],
)
def test_a_place_may_stand_in_one_cell(title, form):
    cells = [form.format(*point) for point in ((45.5, 9.25), (45.75, 9.5))]
    instance, _ = read(f"{title},demand\n{cells[0]},0\n{cells[1]},1", capacity=9)
    assert instance.coordinates.tolist() == [[45.5, 9.25], [45.75, 9.5]]


def test_an_order_s_own_depot_serves_it():
    table = with_columns("depot", "East", "West", table=NO_DEPOT)
    instance, _ = read(table, depots="name,x,y\nWest,3,0\nEast,6,4", capacity=9)
    assert cvrp.solve(instance, iterations=500).cost == pytest.approx(2 * 3 + 2 * np.hypot(3, 8))


def test_equal_vehicles_become_one_type_and_keep_their_names():
    fleet = (
        "Plate,Type,Payload (t),Cube,Available\n"
        "AB 1,van,0.005,2,yes\nCD 2,van,0.005,2,yes\nEF 3,truck,1,9,no"
    )
    instance, told = read(with_columns("CUBE", "", "1", "1"), fleet=fleet)
    assert (instance.capacity, instance.max_vehicles, instance.fleet) == ((5, 2), 2, None)
    assert "converted from t to kg" in told
    assert set(cvrp.solve(instance, iterations=500).stops["vehicle"]) == {"AB 1", "CD 2"}


def test_each_column_of_a_fleet_reaches_its_vehicle_type():
    fleet = (
        "id,qty,capacity,max_shift (h),startup_cost,cost per mile,cost per min,max_distance (m),"
        "vehicle_start,vehicle_end,skills\n"
        "van,2,9,7.5,€ 20,1.609344,0.5,90000,7:00AM,3:00PM,Cold; lift\n"
        "bike,unlimited,,,,0,,,,,"
    )
    orders = "lat,lon,demand\n45,9,0\n45.01,9,1"
    van, bike = read(orders, fleet=fleet, speed=30, capacity=2, shift="4h")[0].vehicle_types
    assert van == cvrp.VehicleType(
        "van", 2, 9, 20, 1, 30, (420, 900), 450, 90, ["cold", "lift"], 0, 0
    )
    assert (bike.count, bike.capacity, bike.shift) == (None, 2, 240)


@pytest.mark.parametrize(
    ("fleet", "said"),
    [
        ("id,capacity,max_shift\na,9,480", "'max_shift' does not state its unit"),
        ("id,capacity,lunch break\na,9,12:00", "line 2: this break has no duration"),
        ("id,capacity,depot\na,9,Dept", "line 2: there is no depot 'Dept'; the depots are 'Depot'"),
        ("id,capacity,count\na,9,1.5", "line 2: 'count' must be a whole number"),
        ("id,capacity\na,9\nb,", "line 3: 'capacity' is empty"),
        ("id,capacity,available\na,9,no", "no vehicle is available"),
        ("1,2\n3,4", "no row is a header"),
    ],
)
def test_a_doubtful_fleet_is_refused_under_its_own_key(fleet, said):
    with pytest.raises(cvrp.InputError, match=f"fleet=fleet.csv.* {said}"):
        read(ORDERS, fleet=fleet, speed=30)


def test_loads_are_matched_by_unit_or_name_and_what_is_left_over_is_told():
    orders = with_columns("total_volume,items,pallets,bins", ",,,", "2,3,1,1", "1,7,1,2")
    fleet = (
        "name,max items,volume capacity,max kg,capacity (bins),max stops,crates\nv,20,8,30,4,2,6"
    )
    instance, told = read(orders, fleet=fleet)
    assert (instance.demands[2].tolist(), instance.capacity) == ([5, 1, 7, 2], (30, 8, 20, 4))
    assert "no capacity limits 'pallets'" in told
    assert "no load is limited by the fleet's 'crates'" in told
    assert read(orders, capacity="[8m3,0.03t]")[0].capacity == (30, 8)
    with pytest.raises(cvrp.InputError, match="measure different things"):
        read(ORDERS, capacity="8m3")


def test_pickups_may_be_signed_and_the_load_on_board_is_shown():
    orders = "x,y,order_type,order_wt\n0,0,depot,\n3,4,Pickup,-6\n6,8,Delivery,7"
    stops = cvrp.solve(read(orders, capacity=8)[0], iterations=500).stops
    assert stops["on board"].tolist() == [7, 0, 6, 6]


@pytest.mark.parametrize(
    ("title", "cell"), [("needs", "LIFT"), ("vehicle", "Truck"), ("cooled", "yes")]
)
def test_a_need_a_pin_or_a_flag_chooses_the_vehicle(title, cell):
    fleet = "name,capacity,fixed cost,skills,cooled\nvan,9,0,,no\ntruck,9,50,lift,yes"
    aside = None if title == "cooled" else "fleet.other:cooled"
    instance, _ = read(with_columns(title, "", cell, ""), fleet=fleet, columns=aside)
    assert set(cvrp.solve(instance, iterations=500).stops["vehicle"]) == {"truck"}


def test_a_workbook_and_data_frames_hold_all_three_tables():
    orders = [["name", "x", "y", "demand"], ["Inn", 3, 4, 4], ["Mill", 36, 8, 5]]
    fleet = [["name", "capacity", "depot"], ["van", 9, "West"], ["truck", 9, "East"]]
    depots = [["name", "x", "y"], ["West", 0, 0], ["East", 30, 0]]
    Path("day.xlsx").write_bytes(workbook(Depots=depots, Monday=orders, Vehicles=fleet))
    first, second, third = (
        pd.DataFrame(rows[1:], columns=rows[0]) for rows in (orders, fleet, depots)
    )
    for instance, _ in (read("day.xlsx"), read(first, fleet=second, depots=third)):
        assert cvrp.solve(instance, iterations=500).cost == 30
    assert "both the sheet 'Vehicles' and capacity=" in answered("day.xlsx", capacity=9)[1]
    assert read("day.xlsx", capacity=9, fleet="day.xlsx")[0].fleet[1].name == "truck"


@pytest.mark.parametrize(
    "options",
    [
        {"durations": "min,Depot,Inn,Mill\nDepot,0,6,15\nInn,6,0,9\nMill,15,9,0"},
        {"durations": "Time (s),Inn,Mill,Depot\nInn,0,540,360\nMill,540,0,900\nDepot,360,900,0"},
        {"durations": "0:00,0:06,0:15\n0:06,0:00,0:09\n0:15,0:09,0:00"},
        {"durations": "0,.1,.25\n.1,0,.15\n.25,.15,0", "columns": "durations:h"},
        {"durations": np.array(MINUTES)},
        {"durations": {"durations": (60 * np.array(MINUTES)).tolist()}},
        {"distances": "from,to,duration_s,km\nDepot,Inn,360,1\nDepot,Mill,900,1\nInn,Mill,540,1"},
        {"durations": "from,to,km,time\nDepot,Inn,1,0:06\nDepot,Mill,1,0:15\nInn,Mill,1,0:09"},
    ],
)
def test_durations_are_minutes_in_any_form_and_the_cost_where_there_are_no_distances(options):
    instance, _ = read(SHOPS, capacity=9, shift="8h", service=0, **options)
    assert instance.durations == pytest.approx(np.array(MINUTES))
    assert cvrp.Solution(instance, [[1, 2]]).cost == pytest.approx(
        3 if "km" in str(options) else 30
    )


def test_durations_without_a_unit_are_refused():
    with pytest.raises(cvrp.InputError, match=r"durations\.csv: the durations state no unit"):
        read(SHOPS, capacity=9, durations="0,6,15\n6,0,9\n15,9,0")


def test_osrm_s_reply_gives_kilometres_and_minutes_and_null_is_a_closed_road():
    metres = [[0, 1500, None], [1500, 0, None], [None, None, 0]]
    reply = {
        "distances": metres,
        "durations": metres,
        "sources": [{"distance": d} for d in (3, 800, 0)],
    }
    Path("t.json").write_text(json.dumps(reply))
    with pytest.raises(
        cvrp.InputError, match=r"\(Mill\): no road leads there and back.* unserved=allow"
    ):
        read(SHOPS, capacity=9, distances="t.json")
    instance, told = read(SHOPS, capacity=9, distances="t.json", unserved="allow")
    assert "'Inn' (line 3) is 0.8 km from the nearest road" in told
    solution = cvrp.solve(instance, iterations=500).solution
    assert (solution.cost, solution.schedules[0].duration) == (3, 50)
    assert solution.reasons == {2: "no road leads there and back"}


@pytest.mark.parametrize(
    ("titles", "cells"),
    [("depot", ["Main"] * 3), ("vehicle", ["", "van", "van"]), ("needs", ["", "-", ""])],
)
def test_a_column_that_cannot_take_effect_leaves_the_problem_as_it_is(titles, cells):
    table = with_columns(titles, *cells, table="demand\n0\n1\n1")
    instance, _ = read(table, capacity=9, distances=np.array(MINUTES), speed=60, shift=99)
    assert (instance.features, cvrp.solve(instance, "cw_parallel").cost) == (frozenset(), 30)


def test_an_answer_such_as_no_does_not_make_its_row_the_header():
    table = "ORDERID,CUBE,ZIP,tail\n0,0,1887,\n255,3,1060,no\n2,4,1101,yes"
    assert read(table, capacity=9, distances=np.array(MINUTES))[0].demands.tolist() == [0, 3, 4]
