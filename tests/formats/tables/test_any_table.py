"""Whatever its headers and cells, a table is read or refused, and an offered answer settles it."""

import csv
import io
import random

import pytest

import cvrp
from tests.tables import options_of, read

TITLES = (
    "window,opens,closes,from,to,date,day,service (min),loading,needs,vehicle,depot,type,prize,"
    "status,pickup,volume,lat,lon,position,shift,hours,start,end,count,available,speed,max stops,"
    "skills,cost per km,range,return to depot,unit,notes,id,Okno,Waga,Mo,Di,finish by,,name,"
    "window 2,closed,release time,setup,priority,one of,shipment,pickup x,pickup window,trips,"
    "reload at,break,break window,break start,profile,max driving,service van (min)"
)
CELLS = [
    ["8:00-12:00", "22:00-06:00", "1-3", "9-12", "after 14:00", "00:00-24:00"],
    ["08:00", "23:30", "01:00", "2031-05-06 09:00", "2031-05-07T10:00Z", "1936000800"],
    ["2031-05-06", "07/05/2031", "47974", "Mon", "Mo-Fr"],
    ["0", "1", "2", "15", "480", "1,5", "-3", "4 kg", "10 min", "45.412"],
    ["yes", "no", "cancelled", "pickup", "Depot", "van", "cold", "kg", "-", "45.4, 11.8"],
]
KEYS = [{}, {"date": "all"}, {"date": "Tue"}, {"shift": "22:00-06:00"}, {"unserved": "allow"}]


def with_random_columns(rng, rows):
    for title in rng.sample(TITLES.split(","), rng.randint(0, 3)):
        cells = [*rng.sample(rng.choice(CELLS), 2), *[""] * rng.randint(0, 1)]
        rows = [[*rows[0], title], *([*row, rng.choice(cells)] for row in rows[1:])]
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue()


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_an_offered_answer_leaves_no_question_and_nothing_crashes(seed):
    rng = random.Random(seed)
    for _ in range(25):
        orders = [["name", "x", "y", "demand"], ["Depot", 0, 0, 0], ["A", 3, 4, 1], ["B", 6, 8, 2]]
        table, keys = with_random_columns(rng, orders), {"speed": 60, **rng.choice(KEYS)}
        fleet = with_random_columns(rng, [["name", "capacity"], ["van", 9], ["truck", 20]])
        keys |= rng.choice([{"fleet": fleet}, {"capacity": 9}])
        if "likeliest answer" in (said := refusal(table, keys)):
            again = refusal(table, keys | options_of(said.splitlines()[-1]))
            assert "likeliest answer" not in again, (table, keys, said)


def refusal(table, keys):
    try:
        read(table, **keys)
    except cvrp.InputError as error:
        return str(error)
    return ""
