import csv
import errno
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cvrp
from cvrp.formats.results import table as results_table
from cvrp.formats.results.table import ResultsTable
from cvrp.formats.text import write_whole
from tests.held_open import held_open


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
    pd.read_csv(path).assign(format=99).to_csv(path, index=False)
    with pytest.raises(cvrp.InputError, match="newer cvrp"):
        cvrp.load_results(".")


def row(key, cost, status="ok"):
    return {"key": key, "cost": cost, "status": status}


def costs_in_file():
    with open("results.csv", encoding="utf-8", newline="") as file:
        return [(row["key"], row["cost"]) for row in csv.DictReader(file)]


@pytest.mark.parametrize("number", [errno.EACCES, errno.EBUSY])
@pytest.mark.parametrize("readable", [True, False])
def test_rows_wait_while_the_file_is_held_open(readable, number):
    warnings = []
    table = ResultsTable(Path(), warnings.append)
    table.put([row("a", 1), row("z", 9)])
    with held_open("results.csv", readable, number):
        table.put([row("b", 2)])
        ResultsTable(Path()).put([row("a", 3), row("z", 0, "failed")])
        table.put([row("c", 4)])
        assert "b" in ResultsTable(Path())
    assert costs_in_file() == [("a", "1"), ("z", "9")]
    assert cvrp.load_results(".").cost.tolist() == [3, 9, 2, 4]
    table.put([row("b", 5)])
    assert costs_in_file() == [("a", "3"), ("z", "9"), ("b", "5"), ("c", "4")]
    assert cvrp.load_results(".").cost.tolist() == [3, 9, 5, 4]
    assert len(warnings) == 1


def test_opening_the_table_adds_the_pending_rows_even_after_a_torn_one():
    table = ResultsTable(Path())
    with held_open("results.csv"):
        table.put([row("a", 1)])
        with open("pending/rows.jsonl", "a") as file:
            file.write('\n{"key": "b')
        table.put([row("c", 2)])
    ResultsTable(Path())
    assert costs_in_file() == [("a", "1"), ("c", "2")]
    assert not any(Path("pending").iterdir())


def test_a_table_that_cannot_be_read_is_not_returned_in_part():
    ResultsTable(Path()).put([row("a", 1)])
    with held_open("results.csv", readable=False), pytest.raises(cvrp.InputError, match="close"):
        cvrp.load_results(".")


def test_a_full_disk_is_not_taken_for_an_open_file():
    with held_open("results.csv", number=errno.ENOSPC), pytest.raises(OSError, match="space"):
        ResultsTable(Path()).put([row("a", 1)])


@pytest.mark.parametrize("writers", [1, 2])
def test_replacing_every_row_writes_bytes_in_proportion_to_the_table(monkeypatch, writers):
    def counting(path, text):
        written.append(len(text))
        write_whole(path, text)

    rows = [row(f"key {number}", 1) | {"note": "x" * 200} for number in range(2000)]
    ResultsTable(Path()).put(rows)
    written, tables = [], [ResultsTable(Path()) for _ in range(writers)]
    monkeypatch.setattr(results_table, "write_whole", counting)
    monkeypatch.setattr(results_table.time, "monotonic", lambda: 0.0)
    for number, own in enumerate(rows):
        tables[number % writers].put([own | {"cost": 2}])
    assert cvrp.load_results(".").cost.tolist() == [2] * 2000
    tables[0].flush()
    assert costs_in_file() == [(own["key"], "2") for own in rows]
    assert sum(written) < 30 * Path("results.csv").stat().st_size


@given(st.text(), st.integers(min_value=0) | st.just(2**64 - 1), st.floats(allow_nan=False))
def test_any_text_seed_and_cost_come_back(text, seed, cost):
    Path("results.csv").unlink(missing_ok=True)
    ResultsTable(Path()).put([{"key": "k", "error": f"{text}.", "seed": seed, "cost": cost}])
    ((error, stored_seed, stored_cost),) = cvrp.load_results(".")[["error", "seed", "cost"]].values
    assert (stored_seed, stored_cost) == (seed, cost)
    assert error == f"{text}." or set(text) & set("\r\0\ufeff\u200b")


@pytest.mark.parametrize("error", ["a\0b", "a\rb", "a" * 200_000], ids=["NUL", "CR", "long"])
def test_a_table_in_which_an_earlier_release_stored_such_cells_opens(error):
    ResultsTable(Path()).put([row("a", 1) | {"seed": 2**64 - 1, "error": "HERE"}, row("b", 2)])
    path = Path("results.csv")
    path.write_bytes(path.read_bytes().replace(b"HERE", error.encode()))
    frame = cvrp.load_results(".")
    assert (frame.cost.tolist(), frame.seed[0], len(frame.error[0])) == (
        [1, 2],
        2**64 - 1,
        len(error),
    )
