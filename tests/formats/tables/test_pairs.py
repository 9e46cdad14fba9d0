"""Pairs of a pickup and its delivery, in two rows or in one."""

import pytest

import cvrp
from tests.tables import answered, read

DAY = {"capacity": 9, "depot": "0,0"}
ONE_ROW = "name,kg,pickup x,pickup y,delivery x,delivery y"


@pytest.mark.parametrize(
    "rows",
    [
        "shipment,type,x,y,kg\nS,delivery,3,4,2\n,delivery,9,9,5\ns,pickup,1,1,2",
        "Pair ID,type,x,y,kg\n7,D,3,4,-2\n,D,9,9,5\n7,P,1,1,2",
        "shipment,type,x,y,kg\nS,drop-off,3,4,\n,,9,9,5\nS,collection,1,1,2",
        "shipment,x,y,delivery (kg),pickup (kg)\nS,3,4,2,\n,9,9,5,\nS,1,1,,2",
    ],
)
def test_two_rows_of_one_shipment_are_a_pair_beside_ordinary_orders(rows):
    instance, told = read(rows.replace("delivery (kg)", "weight (kg)"), **DAY)
    assert (instance.pairs, instance.demands.tolist()) == (((3, 1),), [0, 2, 5, 0])
    assert (instance.features, "1 pair of" in told) == ({"pairs"}, True)


@pytest.mark.parametrize(
    "rows",
    [
        "id,von x,von y,x,y,demand\n1,1,1,3,4,2\n2,2,1,5,4,3",
        "ref,x,y,demand,type\nA,1,1,2,pickup\nA,3,4,2,delivery\nB,5,4,3,delivery\nB,2,1,3,pickup",
        "nr,x,y,demand,rodzaj\nA,1,1,2,odbiór\nA,3,4,2,dostawa\nB,5,4,3,dostawa\nB,2,1,3,odbiór",
        "job,x,y,demand\n7,3,4,-2\n7,1,1,2\n8,2,1,3\n8,5,4,-3",
        "shipment,x,y,demand\n7,1,1,2\n7,3,4,2\n8,2,1,3\n8,5,4,3",
    ],
)
def test_pairs_under_other_headers_are_offered(rows):
    instance, _ = answered(rows, **DAY)
    ends = [instance.coordinates[[*pair]].tolist() for pair in instance.pairs]
    assert ends == [[[1, 1], [3, 4]], [[2, 1], [5, 4]]]


def test_shipment_numbers_without_pickups_are_information():
    instance, _ = read("shipment id,x,y,kg\n1,3,4,2\n1,3,4,1\n2,1,1,2", **DAY)
    assert (instance.pairs, instance.column("shipment id")) == (None, ("", "1", "1", "2"))


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ("T,pickup,2,2,1,", "line 4: the shipment 'T' has a pickup, but no delivery"),
        ("T,delivery,2,2,1,", "line 4: the shipment 'T' has a delivery, but no pickup"),
        ("S,delivery,2,2,1,", "line 4: .* one pickup and one delivery, but has lines 2, 3, 4"),
        ("T,pickup,2,2,1,\nT,delivery,3,3,4,", "line 5: .* line 4 differ in their loads"),
        ("T,pickup,2,2,,\nT,delivery,3,3,,", "line 5: 'kg' is empty"),
        ("T,pickup,2,2,1,10-11\nT,delivery,3,3,1,8-9", "line 5: .* closes before .* its pickup"),
    ],
)
def test_a_broken_pair_is_refused_with_its_line(rows, said):
    table = f"shipment,type,x,y,kg,window\nS,pickup,1,1,2,\nS,delivery,3,4,2,\n{rows}"
    with pytest.raises(cvrp.InputError, match=f"orders.csv {said}"):
        read(table, **DAY, speed=60)


def test_one_row_gives_two_named_stops_that_share_its_details():
    titles = f"{ONE_ROW},earliest pickup,latest pickup,delivery window,service (min),phone"
    rows = "Sofa,4,1,1,3,4,08:00,09:00,10-12,5,555 0101\nBox,2,,,6,8,,,,7,555 0102"
    instance, told = read(f"{titles}\n{rows}", **DAY, speed=60)
    assert instance.names == ("Depot", "Sofa pickup", "Sofa delivery", "Box")
    assert instance.coordinates[1:].tolist() == [[1, 1], [3, 4], [6, 8]]
    assert instance.windows[1:3].tolist() == [[480, 540], [600, 720]]
    assert (instance.pairs, instance.demands.tolist()) == (((1, 2),), [0, 0, 4, 2])
    assert instance.service.tolist() == [0, 5, 5, 7]
    assert instance.column("phone") == ("", "555 0101", "555 0101", "555 0102")
    assert "'service (min)' holds for both ends" in told


@pytest.mark.parametrize("titles", ["from,to", "pickup postcode,delivery postcode", "Skąd,Dokąd"])
def test_both_ends_may_be_labels_of_a_matrix(titles):
    keys = {"capacity": 9, "depot": "WH", "distances": ",WH,A,B\nWH,0,1,2\nA,1,0,3\nB,2,4,0"}
    reader = answered if "ą" in titles else read
    instance, _ = reader(f"{titles},demand\nA,B,1\nB,A,2", **keys)
    assert instance.names[1:3] == ("row 2 pickup", "row 2 delivery")
    assert cvrp.Solution(instance, [[1, 2, 3, 4]]).cost == 1 + 3 + 0 + 4 + 1


def test_half_a_place_is_refused_and_one_place_for_all_pickups_is_offered_as_the_depot():
    with pytest.raises(cvrp.InputError, match="line 3: 'pickup y' is empty"):
        read(f"{ONE_ROW}\nA,1,1,1,3,4\nB,1,2,,6,8", **DAY)
    instance, _ = answered(f"{ONE_ROW}\nA,1,1,2,3,4\nB,1,1,2,6,8", capacity=9)
    assert (instance.pairs, instance.coordinates[0].tolist()) == (None, [1, 2])


def test_the_prize_and_the_priority_of_one_row_count_once():
    table = f"{ONE_ROW},prize,priority\nA,1,1,1,3,4,7,\nB,1,2,2,6,8,,3"
    general = read(table, **DAY, unserved="allow")[0].general
    assert (general.prizes[1:3].sum(), general.orders.priorities.sum()) == (7, 3)


def test_the_day_of_a_pair_is_that_of_both_ends():
    table = f"{ONE_ROW},delivery date\nA,1,1,1,3,4,2031-05-06\nB,1,2,2,6,8,2031-05-07"
    assert read(table, **DAY, date="2031-05-07")[0].names[1:] == ("B pickup", "B delivery")
    table = f"{ONE_ROW},pickup date,date\nA,1,1,1,3,4,2031-05-06,2031-05-07"
    with pytest.raises(cvrp.InputError, match=r"line 2: .* on different days"):
        read(table, **DAY, date="2031-05-07")


def test_couriers_without_a_start_and_an_end_need_no_depot():
    fleet = "name,capacity,start,end\nAda,9,anywhere,anywhere"
    instance, _ = read(f"{ONE_ROW}\nA,1,0,0,3,4\nB,1,3,5,3,9", fleet=fleet)
    assert cvrp.Solution(instance, [[1, 2, 3, 4]]).cost == 5 + 1 + 4
