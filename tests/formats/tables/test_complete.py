"""Several windows, releases, setup, trips, breaks, profiles and limits, in columns and in keys."""

from pathlib import Path

import numpy as np
import pytest

import cvrp
from cvrp.config.sweep import compose_sweep
from tests.tables import ORDERS, answered, options_of, read, with_columns

DAY = {"capacity": 9, "speed": 60}
HOURS = with_columns("window", "07:00-18:00", "", "")
SHOPS = "name,demand\nDepot,0\nInn,1\nMill,1"


def order(titles, cells, **options):
    blank = "," * titles.count(",")
    return read(with_columns(titles, blank, cells, blank), **DAY | options)


def vehicle(titles, cells, orders=HOURS, **options):
    fleet = f"name,capacity,{titles}\nvan,9,{cells}"
    return read(orders, fleet=fleet, speed=60, **options)[0].vehicle_types[0]


@pytest.mark.parametrize(
    ("titles", "cells"),
    [
        ("window", "09:00-12:00; 15:00-18:00"),
        ("opening hours", '"9-12, 3-6"'),
        ("window (min)", "540-720; 900-1080"),
        ("window 1,window 2", "09:00-12:00,15:00-18:00"),
        ("window,second window", "15:00-18:00,09:00-12:00"),
        ("tw1_start,tw1_end,tw2_start,tw2_end", "09:00,12:00,15:00,18:00"),
        ("opens,closes,window 2", "09:00,12:00,15:00-18:00"),
        ("window,closed", "09:00-18:00,12:00-15:00"),
        ("window,closed for lunch", "9-6,12-3"),
        ("opens,closes,closed from,closed until", "09:00,18:00,12:00,15:00"),
        ("window,closed", "09:00-20:00,12:00-15:00; after 18:00"),
    ],
)
def test_several_windows_are_read_in_any_form(titles, cells):
    instance, told = order(titles, cells)
    assert instance.windows[1].tolist() == [[540, 720], [900, 1080]]
    assert "1 order with several windows" in told


@pytest.mark.parametrize(
    ("titles", "cells"),
    [("Okno 1,Okno 2", "9-12,15-18"), ("from 1,to 1,from 2,to 2", "540,720,900,1080")],
)
def test_numbered_windows_that_need_an_answer_are_all_kept(titles, cells):
    blank = "," * titles.count(",")
    instance, _ = answered(with_columns(titles, blank, cells, blank), **DAY)
    assert instance.windows[1].tolist() == [[540, 720], [900, 1080]]


def test_closed_hours_hold_on_every_day_and_need_no_window():
    assert order("closed", "12-14")[0].windows[1].tolist() == [[0, 720], [840, np.inf]]
    night = order("window,closed", "22:00-06:00,01:00-02:00", shift="21:00-07:00")[0]
    assert night.windows[1].tolist() == [[1320, 1500], [1560, 1800]]


def test_of_windows_on_several_dates_those_of_the_day_count():
    cells = "2031-05-06 09:00,2031-05-06 10:00,2031-05-07 14:00,2031-05-07 15:00"
    instance, _ = order("from 1,to 1,from 2,to 2", cells, date="2031-05-07")
    assert instance.windows[1].tolist() == [840, 900]


@pytest.mark.parametrize(
    ("titles", "cells", "keys", "minutes"),
    [
        ("release time", "09:30", {}, 570),
        ("goods ready (min)", "45", {}, 45),
        ("released at", "01:00", {"shift": "22:00-06:00"}, 1500),
        ("release,date", "2031-05-06 09:30,2031-05-06", {}, 570),
        ("release,date", "2031-05-05 16:00,2031-05-06", {}, 0),
    ],
)
def test_a_release_is_on_the_clock_of_the_plan(titles, cells, keys, minutes):
    assert order(titles, cells, **keys)[0].general.releases[1] == minutes


@pytest.mark.parametrize(
    ("titles", "cells", "said"),
    [
        ("window,release time", "8-9,10:00", r"\(Inn\): its goods are released too late"),
        ("window,closed", "9-11,8-12", "closed during all of its hours"),
    ],
)
def test_an_order_that_cannot_be_served_is_refused_with_its_line(titles, cells, said):
    with pytest.raises(cvrp.InputError, match=f"orders.csv line 3: .*{said}"):
        order(titles, cells)


def test_service_and_setup_may_name_a_vehicle_or_its_type():
    titles = "service (min),service truck (min),setup (min),Van S setup (min)"
    table = with_columns(titles, ",,,", "5,20,3,1", "6,,4,")
    fleet = "name,type,capacity\nVan S,van,9\nT 1,truck,9\nT 2,truck,9"
    general = read(table, fleet=fleet, speed=60, shift="8h")[0].general
    assert general.service_by_type.tolist() == [[0, 5, 6], [0, 20, 6]]
    assert general.setup_by_type.tolist() == [[0, 1, 4], [0, 3, 4]]


def test_a_time_by_which_service_must_end_leaves_room_for_the_setup_too():
    instance, _ = order("finish by,setup (min)", "10:00,20", service=5)
    assert instance.windows[1].tolist() == [0, 575]


def test_priorities_count_where_not_everything_fits_and_groups_always():
    table = with_columns("priority,one of", ",", "3.0,A", ",a")
    instance, _ = read(table, capacity=9, unserved="allow")
    assert (instance.priorities.tolist(), instance.groups) == ([0, 3, 0], ("", "A", "A"))
    words = with_columns("priority", "", "high", "low")
    assert read(words, capacity=9)[0].features == frozenset()
    assert "'high' in line 3" in answered(words, capacity=9, unserved="allow")[1]


@pytest.mark.parametrize(
    ("titles", "cells", "keys", "expected"),
    [
        ("trips", "2", {"trips": 5}, {"trips": 2, "reload_at": (0,)}),
        ("max trips", "unlimited", {}, {"trips": np.inf}),
        ("max reloads", "2", {}, {"trips": 3}),
        ("trips", "", {"trips": 3}, {"trips": 3}),
        ("max driving time", "4:30", {}, {"max_driving": 270}),
        ("max_travel_time (s)", "5400", {}, {"max_driving": 90}),
        ("max stops", "1", {}, {"max_stops": 1, "capacity": 9}),
        ("start", "anywhere", {}, {"open_start": True}),
        ("start at depot", "0", {}, {"open_start": True}),
    ],
)
def test_a_fleet_s_limits_reach_its_vehicle_type(titles, cells, keys, expected):
    own = vehicle(titles, cells, **keys)
    assert {name: getattr(own, name) for name in expected} == expected


def test_each_vehicle_has_its_own_speed_and_end():
    fleet = "name,capacity,speed,return to depot\nvan,9,,yes\nbike,9,15,no"
    instance, told = read(HOURS, fleet=fleet, speed=60)
    van, bike = (cvrp.Solution(instance, [cvrp.Route([1], k)]).schedules[0] for k in (0, 1))
    assert (van.duration, bike.duration, "no return for bike" in told) == (10, 20, True)


def test_none_for_a_depot_is_a_question():
    instance, _ = answered(ORDERS, fleet="name,capacity,end\nvan,9,none")
    assert instance.open_routes


def test_a_vehicle_may_reload_at_other_depots_within_their_hours():
    depots = "name,x,y,window\nYard,0,0,07:00-18:00\nDump,9,9,09:00-15:00"
    fleet = "name,capacity,depot,reload at\nvan,5,Yard,Dump"
    instance, _ = read(ORDERS.replace("Depot,0,0,\n", ""), fleet=fleet, depots=depots, speed=60)
    assert (instance.fleet[0].trips, instance.fleet[0].reload_at) == (np.inf, (1,))
    assert instance.depots[1].hours == (540, 900)


@pytest.mark.parametrize(
    ("titles", "cells", "keys", "breaks"),
    [
        ("break (min),break window", "45,11:30-13:00", {}, [(45, (690, 780))]),
        ("break duration,earliest break,latest break", "0:45,11:30,13:00", {}, [(45, (690, 780))]),
        ("break (min),break start,break end", "45,11:30,13:00", {}, [(45, (690, 735))]),
        ("break (min),break at", "45,12:00", {}, [(45, (720, 720))]),
        ("lunch", "12:00-12:30", {}, [(30, (720, 720))]),
        ("hours", "8-12; 13-17", {}, [(60, (720, 720))]),
        ("break (min)", "30", {"break_window": "11-12"}, [(30, (660, 720))]),
        ("break (min)", "0", {"break_time": 45, "break_window": "11-12"}, []),
        (
            "break 1 (min),break 1 window,break 2 (min),break 2 window",
            "30,12:00-13:00,15,09:00-10:00",
            {},
            [(15, (540, 600)), (30, (720, 780))],
        ),
    ],
)
def test_breaks_are_read_in_any_form(titles, cells, keys, breaks):
    assert vehicle(titles, cells, **keys).breaks == tuple(cvrp.Break(*own) for own in breaks)


def test_a_break_lies_within_its_shift_also_at_night():
    keys = {"shift": "22:00-06:00", "break_time": 30, "break_window": "01:00-02:00"}
    assert read(ORDERS, **DAY, **keys)[0].fleet[0].breaks == (cvrp.Break(30, (1500, 1560)),)


@pytest.mark.parametrize(
    ("titles", "cells", "said"),
    [
        ("break (min),break window", "60,17:30-17:45", "cannot fit the working hours, 07:00-18:00"),
        ("break (min)", "45", "has no window"),
        ("break window", "11-13", "has no duration"),
        ("trips", "1.5", "must be a whole number"),
        ("reload at", "Dump", "there is no depot 'Dump'"),
        ("profile", "bike", "the profile 'bike' has no roads"),
    ],
)
def test_a_doubtful_vehicle_is_refused_with_its_line(titles, cells, said):
    with pytest.raises(cvrp.InputError, match=f"fleet=fleet.csv:? line 2: .*{said}"):
        vehicle(titles, cells)


@pytest.mark.parametrize(
    ("titles", "cells"),
    [("break after (h),break (min)", "4.5,45"), ("trip", "12"), ("reload", "1")],
)
def test_a_header_that_only_resembles_a_limit_is_a_question(titles, cells):
    with pytest.raises(cvrp.InputError, match="likeliest answer"):
        vehicle(titles, cells)


def test_each_profile_has_its_own_matrices():
    for name, far in (("car", 5), ("bike", 2)):
        Path(f"{name}.csv").write_text(
            f"min,Depot,Inn,Mill\nDepot,0,{far},7\nInn,1,0,3\nMill,7,3,0"
        )
    fleet = "name,capacity,profile\nvan,9,Car\nbike,9,"
    keys = options_of("durations=car:car.csv,bike:bike.csv")
    arrays = {"car": np.full((3, 3), 3), "bike": np.full((3, 3), 1.5)}
    for options in (keys, {"durations": arrays}):
        instance, told = read(SHOPS, fleet=fleet, **options)
        costs = [cvrp.Solution(instance, [cvrp.Route([1], k)]).cost for k in (0, 1)]
        assert (costs, "the profile 'car'" in told) == ([6, 3], True)
    with pytest.raises(cvrp.InputError, match=r"line 3: .* without a profile has no roads"):
        read(SHOPS, fleet=fleet, distances="car:car.csv")


def test_the_keys_hold_for_any_instance_and_are_part_of_a_run_s_identity():
    cvrp.write(read(ORDERS, capacity=5)[0], "it.vrp")
    instance = cvrp.read("it.vrp", trips=2, max_vehicles=1)
    assert cvrp.Solution(instance, [cvrp.Route([1, 2], reloads={1: 0})]).feasible
    paused, told = read("it.vrp", break_time=5, break_window="100-200")
    assert (paused.fleet[0].breaks, "outside" in told) == ((cvrp.Break(5, (100, 200)),), True)
    with pytest.raises(cvrp.InputError, match="a break needs both keys"):
        cvrp.read("it.vrp", break_time=5)
    words = ["trips=unlimited", "break_time=1h", "break_window=11-13"]
    assert compose_sweep(words, multirun=False).arms[0].method.settings == (
        "trips=unlimited, break_time=60, break_window=11:00-13:00"
    )
