"""A column gets a role only if it is understood, and any other that could matter is asked about."""

import csv
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cvrp
from tests.examples import workbook
from tests.tables import ORDERS, answered, options_of, read, with_columns

FLEET = "name,capacity\nVan 1,9\nVan 2,9\nTruck,20"
DAY = {"capacity": 9, "speed": 60}


@pytest.mark.slow
@pytest.mark.parametrize("name", ["safe", "complete"])
def test_every_shared_day_is_planned_rightly_or_refused(shared, monkeypatch, name):
    monkeypatch.chdir(shared / "days")
    with open(f"expected-{name}.csv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert rows
    for row in rows:
        causes = row.get("refusal", "").lower().split("|")
        try:
            result = cvrp.solve(
                read(row["file"], **options_of(row["overrides"]))[0], iterations=3000
            )
        except cvrp.InputError as error:
            said = str(error)
        else:
            said = "" if result.status == "ok" else result.status
        if said:
            assert any(cause and cause in said.lower() for cause in causes), (row, said)
        else:
            assert result.cost == pytest.approx(float(row["cost"]), abs=1e-3), row
            assert len(result.solution.unserved) == int(row["unserved"] or 0), row


@pytest.mark.parametrize(
    ("titles", "first", "second", "said"),
    [
        ("Okno", "8:00-9:30", "10-12", "spans of time"),
        ("Due Date", "2031-06-05", "2031-06-20", "other:Due Date"),
        ("Godzina", "9:30", "11:00", "times of day"),
        ("Wunsch", "vor 10 Uhr", "", "holds times"),
        ("Fascia consegna cliente", "mattina", "pomeriggio", "holds times"),
        ("時間帯", "午前", "午後", "holds times"),
        ("Od,Do", "480,540", "600,720", "times of day"),
        ("Van,Tot", "0800,0930", "1400,1530", "times of day"),
        ("Godziny", "od 8 do 10", "od 9 do 12", "window:Godziny"),
        ("時間指定", "14時~16時", "18時~20時", "window:時間指定"),
        ("Temperature", "Frozen", "Ambient", "looks like a limit"),
        ("Max vehicle height", "3.2", "", "looks like a limit"),
        ("Lev.dag", "10/3", "11/3", "days"),
        ("配達日", "3月10日", "3月11日", "days"),
        ("اليوم", "الأحد", "الاثنين", "days"),
        ("Cancelled at", "", "2031-03-09", "omit:Cancelled at=*"),
        ("is_deleted", "0", "1", "omit:is_deleted=1"),
        ("Postój", "10 min", "1h", "durations"),
        ("Czas (min)", "10", "15", "durations"),
        ("Termin", "06.05.2031", "07.05.2031", "days"),
        ("Dzień", "wtorek", "czwartek", "days"),
        ("Route code", "Mon", "Thu", "days"),
        ("Mo,Di", "x,", ",x", "one weekday"),
        ("Stato", "aperto", "annullato", "annullato"),
        ("Состояние", "новый", "отменён", "отменён"),
        ("Status", "A", "Q", "state"),
        ("Is cancelled", "no", "yes", "'yes'"),
        ("Art", "Zustellung", "Abholung", "go back"),
        ("Rückgabe (kg)", "1", "2", "a second load"),
        ("latest_pickup", "80", "90", "could have the role"),
        ("window", "soon", "", "does not fit"),
    ],
)
def test_cells_that_could_restrict_the_plan_stop_the_run_in_any_language(
    titles, first, second, said
):
    table = with_columns(titles, "," * titles.count(","), first, second)
    _, message = answered(table, **DAY)
    assert said in message
    assert f"'{titles.split(',')[0]}'" in message
    assert read(table, **DAY, columns="rest:other")[0].num_customers == 2


@pytest.mark.parametrize(
    ("titles", "first", "second"),
    [
        (
            "Ulica,Kod pocztowy,Telefon",
            "Długa 12,31-147,+48 12 555 0101",
            "Krótka 3a,30-001,0125550144",
        ),
        ("Bestellnr,Kundennr,Umsatz", "88101,2040,120.50", "88102,2177,88.00"),
        ("Total due,Cash to collect,Credit limit", "120.50,20,500", "88.00,0,900"),
        ("House no,State", "12-14,CA", "2-4,NY"),
        ("Created at,Invoice date", "2031-05-04 09:12,2031-05-01", "2031-05-05 17:40,2031-05-02"),
        ("Order date,Service", "2031-05-04 09:12:33,Standard", "2031-05-05 17:40:01,Economy"),
        ("Status,Priority", "open,1", "confirmed,2"),
        ("Notes", "Call before 10:00", "Ring twice"),
        ("Reference,E-mail", "SO-1200,a@example.org", "SO-1315,b@example.org"),
        ("備考,電話", "裏口,03-5555-0101", "呼び鈴,03-5555-0144"),
    ],
)
def test_names_addresses_ids_money_and_free_text_never_stop_it(titles, first, second):
    instance, _ = read(with_columns(titles, "," * titles.count(","), first, second), **DAY)
    assert (instance.demands.tolist(), instance.features) == ([0, 4, 5], frozenset())
    assert instance.column(titles.split(",")[0])[1] == first.split(",")[0]


@given(st.text("bcdfgkmnprsvzłж字", min_size=6, max_size=12), st.integers(6, 17), st.integers(1, 5))
def test_a_window_under_a_header_that_nobody_knows_is_offered_and_then_kept(title, hour, length):
    instance, _ = answered(with_columns(title, "", f"{hour:02}:00-{hour + length}:30", ""), **DAY)
    assert instance.windows[1].tolist() == [60 * hour, 60 * (hour + length) + 30]


@pytest.mark.parametrize(
    ("titles", "cells", "said"),
    [
        ("Wysokość", ("2.1", "2.1", "3.8"), "holds numbers"),
        ("Nr. bancali", ("4", "4", "12"), "holds numbers"),
        ("stops", ("20", "20", "35"), "fleet.max_stops:stops"),
        ("Number", ("3", "2", "1"), "fleet.count:Number"),
        ("Kühlung", ("ja", "nein", "nein"), "a limit or a state"),
        ("Gotowość", ("sprawny", "sprawny", "warsztat"), "fleet.omit:Gotowość=warsztat"),
        ("Notes", ("", "", "In repair until Friday"), "fleet.omit:Notes"),
        ("Pauze (min)", ("45", "45", "30"), "breaks"),
        ("Einsatz", ("Mo-Fr", "Mo-Fr", "Sa"), "days"),
        ("reloading allowed", ("yes", "no", "no"), "a limit or a state"),
    ],
)
def test_in_a_fleet_also_numbers_flags_and_states_stop_it(titles, cells, said):
    assert said in answered(ORDERS, fleet=with_columns(titles, *cells, table=FLEET), speed=60)[1]


def test_a_fleet_with_drivers_telephones_and_ids_is_ordinary():
    fleet = with_columns(
        "Vehicle number,Kierowca,Tel. kom.,Make,Year,Status",
        "101,Driver One,601 555 010,Maker,2028,ok",
        "102,Driver Two,601 555 011,Maker,2030,ok",
        "107,Driver Three,601 555 012,Other,2030,active",
        table=FLEET,
    )
    assert [own.count for own in read(ORDERS, fleet=fleet)[0].fleet] == [2, 1]


def test_breaks_are_refused_as_a_row_and_as_a_sheet():
    with pytest.raises(cvrp.InputError, match="says 'break', which a column must state"):
        read(with_columns("type", "depot", "delivery", "break"), **DAY)
    rows = [line.split(",") for line in ORDERS.splitlines()]
    Path("day.xlsx").write_bytes(workbook(Orders=rows, Breaks=[["van", "from"], ["A", "12:00"]]))
    assert "the sheet 'Breaks' is not read" in answered("day.xlsx", **DAY)[1]


def test_all_questions_of_all_tables_come_at_once_and_their_answer_works():
    orders = (
        "Klient;Szerokość;Długość;Waga;Godziny d'ostawy;Stan\n"
        "A;50,0612;19,9372;400;8:00-10:00;nowe\nB;50,0711;19,9901;700;;anulowane\n"
        "C;50,0405;19,9502;300;9:00-12:00;nowe"
    )
    fleet, depots = "Pojazd;Ładowność;Sztuk\nBus;1200;2", "Baza;Szer.;Dł.\nPółnoc;50,0901;19,9211"
    instance, said = answered(orders, fleet=fleet, depots=depots, speed=30)
    assert (instance.demands.tolist(), instance.capacity, instance.max_vehicles) == (
        [0, 400, 300],
        1200,
        2,
    )
    assert instance.windows[1:].tolist() == [[480, 600], [540, 720]]
    assert instance.coordinates[0].tolist() == [50.0901, 19.9211]
    Path("answers.txt").write_text(said.splitlines()[-1], encoding="utf-8")
    again, _ = read(
        orders, fleet=fleet, depots=depots, speed=30, **options_of("columns=answers.txt")
    )
    assert again.demands.tolist() == [0, 400, 300]


def test_a_file_of_answers_has_one_on_each_line_and_may_name_absent_information():
    Path("answers.txt").write_text("# Monday's export\nwindow:Okno\nother:Gone\n")
    instance, _ = read(with_columns("Okno", "", "8-9", ""), **DAY, columns="answers.txt")
    assert instance.windows[1].tolist() == [480, 540]
    with pytest.raises(cvrp.InputError, match=r"answer\.txt is no file"):
        read(ORDERS, **DAY, columns="answer.txt")


@pytest.mark.parametrize("title", ["", "none", '"a, b: c"', "name", "${x}"])
def test_a_column_with_an_awkward_header_goes_by_its_number(title):
    instance, said = answered(with_columns(title, "", "8:00-9:00", ""), **DAY)
    assert ("window:#5" in said, instance.windows[1].tolist()) == (True, [480, 540])


@pytest.mark.parametrize("title", ["Nr. colli", "Gewicht je Karton", "unit weight (kg)", "amount"])
def test_a_load_that_is_not_wholly_understood_is_offered_and_not_taken(title):
    instance, _ = answered(f"name,x,y,{title}\nDepot,0,0,\nInn,3,4,4", capacity=9)
    assert instance.demands.tolist() == [0, 4]


@pytest.mark.parametrize(
    "table",
    [
        'name,x,y,weight,service\nDepot,0,0,,\nInn,3,4,1450 kg,10 min\nMill,6,8,0.5 t,"1,0 h"',
        "name,x,y,weight,service\n,km,km,[kg],(min)\nDepot,0,0,,\nInn,3,4,1450,10\nMill,6,8,500,60",
    ],
)
def test_units_may_stand_in_the_cells_or_in_a_row_below_the_header(table):
    instance, _ = read(table, capacity="2t", speed=60, shift="8h")
    assert (instance.demands.tolist(), instance.capacity) == ([0, 1450, 500], 2000)
    assert instance.service.tolist() == [0, 10, 60]
    with pytest.raises(cvrp.InputError, match="line 4: 'weight' is in kg, but this is in m3"):
        read("name,x,y,weight\nDepot,0,0,\nInn,3,4,4 kg\nMill,6,8,2 m3", capacity=9)


def test_depots_may_be_named_by_their_id_and_have_their_own_vehicles():
    depots = "depot_id,name,x,y,vehicles\n7,West,0,0,1\n8,East,50,0,2"
    instance, _ = answered("name,x,y,demand,depot id\nInn,3,4,1,8", depots=depots, capacity=9)
    assert [(own.count, own.depot) for own in instance.fleet] == [(1, 0), (2, 1)]
    assert instance.general.allowed[1].tolist() == [False, True]


def test_a_speed_or_an_open_end_that_all_vehicles_share_is_the_day_s():
    fleet = "name,capacity,speed (mph),return to depot\nA,9,25,no\nB,9,25,no"
    instance, _ = read("lat,lon,demand\n45,9,0\n45.01,9,1", fleet=fleet)
    assert (instance.speed, instance.open_routes) == (pytest.approx(40.2336), True)
    assert "speed= is unused" in read(ORDERS, fleet=fleet, speed=30)[1]


def saved(change):
    Path("it.xlsx").write_bytes(
        workbook(
            Orders=[
                ["name", "x", "y", "demand", "window"],
                ["Depot", 0, 0],
                ["Inn", 3, 4, 4, "8-9"],
                ["Mill", 6, 8, 5],
            ]
        )
    )
    book = openpyxl.load_workbook("it.xlsx")
    change(book.active)
    book.save("it.xlsx")
    return "it.xlsx"


def test_a_merged_cell_holds_for_all_its_rows():
    instance, _ = read(saved(lambda sheet: sheet.merge_cells("E3:E4")), **DAY)
    assert instance.windows[1:].tolist() == [[480, 540]] * 2


def test_a_formula_without_a_saved_value_is_refused():
    with pytest.raises(cvrp.InputError, match="line 4: 'window' has a formula without a saved"):
        read(saved(lambda sheet: sheet.cell(4, 5, "=E3")), **DAY)


def test_hidden_rows_are_a_question():
    path = saved(lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True))
    assert answered(path, **DAY)[0].names == ("Depot", "Mill")
    assert read(path, **DAY, columns="hidden:keep")[0].num_customers == 2


def test_a_stored_run_without_answers_is_still_checked_and_compared(cli, monkeypatch):
    Path("it.csv").write_text(with_columns("Okno,date", ",", "8-9,2031-05-06", ",2031-05-07"))
    run = ("instance=it.csv", "capacity=9", "pipeline=cw_parallel", "tracking.enabled=false")
    with monkeypatch.context() as earlier:
        earlier.setattr("cvrp.runs.coordination.planning.load_with_remarks", _without_questions)
        assert cli(*run, "plot=false").status == 0
    assert (cli("check", "output=runs").status, cli(*run).status) == (0, 2)


def _without_questions(source, reading):
    from cvrp.instances.loading import Remarks, load

    return *load(source, reading), Remarks("", [])


def test_a_quantity_is_not_taken_for_kilograms_beside_a_header_that_is_not_known():
    with pytest.raises(cvrp.InputError, match="both 'qty' and 'Waga'"):
        read("name,x,y,qty,Waga\nDepot,0,0,,\nInn,3,4,2,400", capacity="900kg")


def test_a_stored_plan_that_a_table_as_it_is_read_now_forbids_is_solved_again(cli, monkeypatch):
    path = saved(lambda sheet: sheet.merge_cells("E3:E4"))
    run = (f"instance={path}", "capacity=9", "speed=4", "shift=6-20", "tracking.enabled=false")
    run += ("budget.iterations=500", "plot=false")
    with monkeypatch.context() as earlier:
        earlier.setattr("cvrp.formats.tables.xlsx._put", lambda *_: None)
        assert cli(*run).status == 0
    assert cvrp.load_results().vehicles.tolist() == [1]
    assert cli(*run).status == 0
    assert cvrp.load_results().vehicles.tolist() == [2]


def test_an_order_is_too_bulky_if_its_only_load_is_a_volume():
    with pytest.raises(cvrp.InputError, match="too bulky"):
        read("name,x,y,volume,window\nDepot,0,0,,\nInn,3,4,40,8-9", **DAY)


def test_a_column_of_units_belongs_to_its_numbers():
    table = "name,x,y,Weight,Note,Weight unit\nDepot,0,0,,,\nInn,3,4,5,a,kg\nMill,6,8,800,b,g"
    assert read(table, capacity="1t")[0].demands.tolist() == [0, 5, 0.8]


@pytest.mark.parametrize(
    ("titles", "first", "second"),
    [("Alkaen,Asti", "8.30,10.45", "9.15,12.00"), ("LDT,EDT", "10:45,08:30", "12:00,09:15")],
)
def test_the_ends_of_a_window_are_offered_in_their_order_and_notation(titles, first, second):
    instance, _ = answered(with_columns(titles, ",", first, second), **DAY)
    assert instance.windows[1:].tolist() == [[510, 645], [555, 720]]


def test_on_a_timed_day_numbers_that_are_usual_for_service_are_offered_for_it():
    table = with_columns("window,Lostijd", ",", "8-10,20", "9-11,45")
    assert answered(table, **DAY)[0].service.tolist() == [0, 20, 45]


def test_the_depot_shows_which_unknown_column_is_the_latitude():
    table = "name,Boylam,Enlem,kg\nA,28.97,41.01,1\nB,29.04,41.05,2"
    assert answered(table, capacity=9, depot="41.06,28.80")[0].coordinates[1].tolist() == [
        41.01,
        28.97,
    ]


def test_numbers_under_one_unknown_header_in_orders_and_fleet_are_offered_as_a_load():
    fleet = "name,capacity (kg),M.pal.\nvan,9,6"
    assert answered(with_columns("M.pal.", "", "4", "2"), fleet=fleet)[0].capacity == (9, 6)
