"""One rule for dates, nights and zones. The expected minutes are worked out by hand."""

import numpy as np
import pytest

import cvrp
from tests.tables import answered, read, with_columns

DAY = {"capacity": 9, "speed": 60}
INF = np.inf


def windows(titles, *cells, **options):
    return read(with_columns(titles, *cells), **DAY | options)[0].windows.tolist()


@pytest.mark.parametrize(
    ("shift", "cell", "window"),
    [
        ("05:00-13:00", "22:00-07:00", [0, 420]),
        ("22:00-06:00", "01:00-02:00", [1500, 1560]),
        ("22:00-06:00", "00:00-02:00", [1440, 1560]),
        ("22:00-06:00", "23:00-01:00", [1380, 1500]),
        ("22:00-06:00", "after 04:00", [1680, INF]),
        ("22:00-06:00", "after 08:00", [480, INF]),
        ("22:00-06:00", "by 05:00", [0, 1740]),
        ("23:45-06:00", "00:00-23:59", [0, INF]),
        ("08:00-16:00", "09:00-10:00", [540, 600]),
    ],
)
def test_a_window_without_a_date_holds_on_every_day(shift, cell, window):
    assert windows("window", "", cell, "", shift=shift)[1] == window


def test_without_hours_each_window_counts_once():
    assert windows("window", "00:00-24:00", "23:00-23:30", "01:00-02:00") == [
        [0, INF],
        [1380, 1410],
        [60, 120],
    ]


def test_a_window_that_a_shift_meets_twice_is_two_windows():
    found = windows("window", "", "06:00-23:00", "", shift="22:00-08:00")
    assert found[1] == [[360, 1380], [1800, 2820]]


def test_of_a_depot_s_two_openings_a_shift_uses_the_longer():
    table = with_columns("window", "05:00-23:00", "", "")
    instance, told = read(table, fleet="name,capacity,hours\nvan,9,22:00-08:00", speed=60)
    assert (instance.windows[0].tolist(), "opens twice" in told) == ([1740, 2820], True)


def test_a_depot_s_hours_hold_on_every_day_too():
    fleet = "name,capacity,hours\nearly,9,04:00-09:00\nlate,9,23:00-03:00"
    instance, _ = read(with_columns("window", "20:00-08:00", "", ""), fleet=fleet, speed=60)
    assert [own.hours for own in instance.fleet] == [(240, 480), (1380, 1620)]


@pytest.mark.parametrize(
    ("cells", "afternoon"),
    [(("9-12", "1-3"), [780, 900]), (("9-12", "11-1"), [660, 780]), (("8-10", "9-5"), [540, 1020])],
)
def test_small_hours_beside_those_of_a_morning_are_in_the_afternoon(cells, afternoon):
    assert windows("window", "", *cells)[2] == afternoon


def test_where_small_hours_may_be_either_the_run_asks():
    table = with_columns("opens,closes", ",", "9:00,12:00", "1:00,3:00")
    assert answered(table, **DAY)[0].windows[2].tolist() == [780, 900]
    assert read(table, **DAY, columns="clock:24")[0].windows[2].tolist() == [60, 180]
    assert windows("window", "", "22:00-23:00", "1:00-3:00")[2] == [60, 180]


def test_zones_are_converted_between_all_tables():
    table = with_columns("opens,closes", ",", "2031-06-19T08:00+02:00,2031-06-19T11:00+02:00", ",")
    fleet = "name,capacity,start,end\nvan,9,2031-06-19T08:00Z,2031-06-19T16:00Z"
    instance, _ = read(table, fleet=fleet, speed=60)
    assert (instance.windows[1].tolist(), instance.fleet[0].hours) == ([480, 660], (600, 1080))


def test_unix_seconds_are_moments_and_need_a_zone_beside_local_hours():
    # 1,936,000,800 s is 22,407 days and 10 hours after the start of 1970: 8 May 2031.
    table = with_columns("opens,closes", ",", "1936000800,1936004400", ",")
    instance, _ = read(table, **DAY)
    assert (instance.windows[1].tolist(), instance.details.date) == ([600, 660], "2031-05-08")
    assert "time zone" in answered(table, **DAY, shift="08:00-16:00")[1]
    local, _ = read(table, **DAY, shift="08:00-16:00", columns="zone:Europe/Rome")
    assert local.windows[1].tolist() == [720, 780]


def test_only_the_vehicles_of_the_day_work():
    table = with_columns("date", "", "2031-03-19", "2031-03-19")
    fleet = "name,capacity,date\nTue,9,2031-03-18\nWed,20,2031-03-19\nThu,30,2031-03-20"
    assert read(table, fleet=fleet)[0].capacity == 20
    assert read(table, fleet='name,capacity,days\nA,9,Mon-Thu\nB,20,"Fri, Sat"')[0].capacity == 9


@pytest.mark.parametrize(
    ("cells", "date", "kept"),
    [
        (("Mon", "Thu"), "thursday", ("Mill",)),
        (("Mo-Mi", '"Di, Fr"'), "Tue", ("Inn", "Mill")),
        (("lunedì", "giovedì"), "2031-05-08", ("Mill",)),
        (("2031-05-05", "2031-05-08"), "Mon", ("Inn",)),
        (("13/05/2031", "05/06/2031"), "2031-06-05", ("Mill",)),
        (("05/06/2031", "06/06/2031"), "2031-06-05", ("Inn",)),
    ],
)
def test_date_takes_a_date_or_a_weekday(cells, date, kept):
    assert read(with_columns("day", "", *cells), capacity=9, date=date)[0].names[1:] == kept


def test_an_order_whose_window_spans_the_day_is_kept():
    cells = ("2031-05-05 08:00,2031-05-07 17:00", "2031-05-07 08:00,2031-05-07 17:00")
    assert windows("opens,closes", ",", *cells, date="2031-05-06")[1:] == [[0, 1440 + 1020]]


def test_the_hours_after_midnight_belong_to_the_night_before():
    cells = ("2031-05-06 23:00,2031-05-06 23:30", "2031-05-07 01:00,2031-05-07 02:00")
    for keys in ({}, {"shift": "22:00-06:00"}, {"shift": "22:00-06:00", "date": "2031-05-06"}):
        assert windows("opens,closes", ",", *cells, **keys)[1:] == [[1380, 1410], [1500, 1560]]


@pytest.mark.parametrize("keys", [{}, {"speed": 60, "shift": "8h"}, {"speed": 60, "shift": "8-17"}])
def test_under_all_dates_an_order_keeps_its_day_and_no_route_mixes_days(keys):
    table = with_columns("date", "", "2031-05-06", "2031-05-07")
    instance, _ = read(table, capacity=9, date="all", **keys)
    assert not cvrp.Solution(instance, [[1, 2]]).feasible
    assert cvrp.Solution(instance, [[1], [2]]).feasible


def test_a_vehicle_without_dates_does_not_work_several_days():
    table = with_columns("date", "", "2031-05-06", "2031-05-07")
    with pytest.raises(cvrp.InputError, match="a vehicle works one shift"):
        read(table, fleet="name,capacity\nvan,9", date="all")
    assert answered(table, capacity=9)[0].names == ("Depot", "Inn")


def test_a_time_by_which_service_must_end_leaves_room_for_the_service():
    assert windows("finish by,service (min)", "18:00,", "09:30,45", ",0")[:2] == [
        [0, 1080],
        [0, 525],
    ]
