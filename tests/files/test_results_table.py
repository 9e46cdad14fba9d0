import csv
from pathlib import Path

import pytest

import cvrp
from cvrp.files.results_table import ResultsTable


def test_a_repeat_replaces_its_row_even_when_two_writers_take_turns():
    one, other = ResultsTable(Path()), ResultsTable(Path())
    for table, key, cost in ((one, "a", 1), (other, "b", 2), (one, "b", 3), (other, "c", 4)):
        table.put([{"key": key, "cost": cost}])
    frame = cvrp.load_results(".")
    assert frame[["key", "cost"]].values.tolist() == [["a", 1], ["b", 3], ["c", 4]]


@pytest.mark.parametrize("name", ["=1+1", "@x", "'quoted", '"a", b\nc', "007", "NA", "città"])
def test_names_stay_text(name):
    ResultsTable(Path()).put([{"key": "k", "instance": name}])
    with open("results.csv", encoding="utf-8", newline="") as file:
        assert next(csv.DictReader(file))["instance"][0] not in "=+-@"
    assert cvrp.load_results(".")["instance"].tolist() == [name]


def test_a_strangers_table_is_left_alone():
    Path("results.csv").write_text("a,b\n1,2\n")
    with pytest.raises(cvrp.InputError, match="not a table of cvrp's"):
        ResultsTable(Path())
    assert Path("results.csv").read_text() == "a,b\n1,2\n"


def test_a_newer_format_is_refused():
    ResultsTable(Path()).put([{"key": "k"}])
    path = Path("results.csv")
    path.write_text(path.read_text().replace(",k,1", ",k,99"))
    with pytest.raises(cvrp.InputError, match="newer cvrp"):
        cvrp.load_results(".")
