"""``start=`` keeps each driver's stops with that driver."""

import csv
from pathlib import Path

import pytest
from openpyxl import load_workbook

from cvrp.config.sweep import compose_sweep

ORDERS = "name,x,y,demand\nDepot,0,0,\nInn,10,0,1\nMill,11,5,1\nBarn,10,9,1\nPier,-9,0,3\n"
DAY = ("instance=day.csv", "fleet=fleet.csv", "start=mine.sol", "tracking.enabled=false")


@pytest.mark.parametrize("others", ["", "Dora,2\n"])
@pytest.mark.parametrize("improver", ["none", "auto"])
@pytest.mark.parametrize("first", ["Route #1:\n", ""])
def test_an_unused_first_van_stays_unused(cli, others, improver, first):
    Path("day.csv").write_text(ORDERS)
    Path("fleet.csv").write_text("name,capacity\nAnna,3\nBert,3\nCarl,3\n" + others)
    Path("mine.sol").write_text(first + "Route #2: 4\nRoute #3: 2 1 3\n")
    assert cli(*DAY, f"improver={improver}", "budget.iterations=500").status == 0
    expected = {"Pier": "Bert", "Inn": "Carl", "Mill": "Carl", "Barn": "Carl"}
    (stops,), (book,) = Path("runs").rglob("stops/*/*.csv"), Path("runs").rglob("*.xlsx")
    for header, *rows in (
        csv.reader(stops.read_text().splitlines()),
        load_workbook(book)["Stops"].values,
    ):
        drivers = {row[header.index("name")]: row[header.index("vehicle")] for row in rows}
        assert drivers.items() >= expected.items()
    (solution,) = Path("runs").rglob("*.sol")
    assert solution.read_text().startswith("Route #1:\nRoute #2: 4\nRoute #3:")


def test_two_starts_that_differ_only_in_their_vehicles_are_two_methods():
    labels = set()
    for text in ("Route #1: 1 2", "Route #2: 1 2"):
        Path("plan.sol").write_text(text)
        labels.add(compose_sweep(["start=plan.sol"], multirun=False).arms[0].method.label)
    assert len(labels) == 2
