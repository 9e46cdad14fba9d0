import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import cvrp
from tests.examples import RAYS

QUIET = "tracking.enabled=false"
# Best known: 27591 and 26362.
A, B = "X-n101-k25", "X-n106-k14"


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text, encoding="utf-8")


def stored(*columns):
    return cvrp.load_results()[list(columns)].values.tolist()


@pytest.mark.parametrize(
    "text",
    [
        f"instance,HGS,SISR\n{A},27591,27600.5\n{B},26400,\n",
        f"Table 2\n\nInstance;n;BKS;HGS;Gap (%);SISR;Time (s)\n"
        f"{A}.vrp;100;27591;27591*;0,00;27600,5;9\n"
        f"x_n106_k14;105;26362;26400;0,14;-;9\nAverage;;;27000;0,07;;\n",
        f"problem\tHGS\tSISR\n{A}\t27,591\t27,600.5\n{B}\t26,400\tn/a\n",
        f"method,instance,cost\nHGS,{A},27591\nSISR,{A},27600.5\nHGS,{B},26400\n",
    ],
    ids=["wide", "as printed", "grouped digits", "long"],
)
def test_a_table_of_costs_is_stored_as_reported(cli, text):
    write("paper.csv", text)
    assert cli("import", "paper.csv", QUIET).status == 0
    assert stored("instance", "method", "cost", "origin") == [
        [A, "HGS", 27591, "reported"],
        [A, "SISR", 27600.5, "reported"],
        [B, "HGS", 26400, "reported"],
    ]
    assert cvrp.load_results().gap[2] == pytest.approx(100 * 38 / 26362, abs=1e-6)


def test_a_workbook_with_grouped_headers_names_each_column(cli):
    rows = [
        ["Instance", "HGS", None, None, "SISR", None],
        [None, "Avg", "Best", "Gap", "Avg", "Best"],
    ]
    table = pd.DataFrame([*rows, [A, 27600, 27591, 0.03, 27610, 27595]])
    table.to_excel("paper.xlsx", header=False, index=False)
    assert "columns ignored: 'HGS Gap'" in cli("import", "paper.xlsx", QUIET).err
    assert dict(stored("method", "cost")) == {
        "HGS Avg": 27600,
        "HGS Best": 27591,
        "SISR Avg": 27610,
        "SISR Best": 27595,
    }


def test_repeats_keep_their_rows_and_a_reported_time_is_never_one_of_ours(cli):
    write("paper.csv", f"instance,method,cost,seed,time (min)\n{A},m,27600,,2\n{A},m,27700,0,3\n")
    for _ in range(2):
        cli("import", "paper.csv", QUIET)
    assert stored("seed", "cost", "reported_time") == [[1, 27600, 120], [0, 27700, 180]]
    assert cvrp.load_results().time.isna().all()
    assert "reported 150" in cli("compare").out


def test_an_unknown_instance_is_named_with_its_nearest_match_and_the_rest_is_stored(cli):
    write("paper.csv", f"instance,my\nX-n101-k26,27600\n{B},26000\n")
    ended = cli("import", "paper.csv", QUIET)
    assert ended.status == 1
    assert f"unknown instance 'X-n101-k26'. Did you mean '{A}'?" in ended.err
    assert "the cost 26000 is below the best known, 26362" in ended.err
    assert stored("instance") == [[B]]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (f"instance,my\n{A},27591\n{B},abc\n", "line 3: in column 'my', 'abc' is not a number"),
        (f"instance,my\n{A},-1\n", "negative"),
        (f"instance;my\n{A};27.591\n", "decimal=point"),
        (f"instance,my,my\n{A},1,2\n", "two columns are headed 'my'"),
        (f"instance,cost\n{A},1\n", "method=NAME"),
        (f"instance,method,gap\n{A},m,1\n", "none that is headed cost"),
        (f"instance,my\n{A},27,591\n", "3 cells"),
        ("instance,my\nnobody,1\n", "unknown instance 'nobody'"),
        ("just words", "no table of costs"),
    ],
)
def test_an_unclear_table_is_refused_with_the_cause(cli, text, said):
    write("paper.csv", text)
    ended = cli("import", "paper.csv", QUIET)
    assert (ended.status, said in ended.err) == (2, True), ended.err
    assert not Path("runs").exists()


def test_reported_costs_are_marked_everywhere_and_refute_no_bound(cli):
    write("rays.vrp", RAYS)
    bounded = ("pipeline=cw_parallel", "improver=exact", "budget.iterations=5", "capacity=11")
    cli("instance=rays.vrp", *bounded, QUIET, "plot=false")
    write("paper.csv", "instance,R&D\nrays,45\n")
    said = cli("import", "paper.csv", QUIET).err
    assert "taken to hold under capacity=11" in said
    assert "below the proven lower bound, 46" in said

    out = cli("compare").out
    assert "R&D (reported) has the lowest mean gap" in out
    assert "R&D reports a cost below a proven lower bound on rays" in out
    assert "Left out" not in out
    assert r"R\&D (reported)" in Path("runs/per_instance.tex").read_text()
    page = Path("runs/report.html").read_text("utf-8")
    charts = json.loads(page.split('id="data">')[1].split("</script>")[0])["charts"]
    assert {name for name, chart in charts.items() if "reported" in str(chart)} == {
        "distributions",
        "profile",
    }
    assert "1 reported costs have no routes" in cli("check", "output=runs").out


def test_a_folder_of_solutions_is_checked_and_its_stated_costs_are_not_believed(cli):
    write("rays.vrp", RAYS)
    write("theirs/rays-seed3.sol", "Route #1: 1 2\nRoute #2: 3 4\nCost 40\n")
    write("theirs/seed4/rays.sol", "Route #1: 1 2 3 4\n")
    write("theirs/rays/run5.sol", "Route #1: 1 2\n")
    write("theirs/rays.6.sol", "nothing")
    assert "method=NAME" in cli("import", "theirs").err
    ended = cli("import", "theirs", "method=theirs", "instance=rays.vrp", QUIET)
    assert ended.status == 1
    assert "the routes cost 46, not the 40 that is stated" in ended.err
    assert sorted(stored("seed", "status")) == [
        [3, "ok"],
        [4, "infeasible"],
        [5, "failed"],
        [6, "failed"],
    ]
    assert cli("check", "output=runs").out.startswith("2 of 2 stored solutions hold")


def test_the_tours_of_a_batch_come_back_and_compare_with_our_runs(cli):
    locs = [[(3, 4), (6, 8)], [(0, 1), (0, -1)]]
    np.savez("set.npz", depot=np.zeros((2, 2)), locs=locs, demand=np.ones((2, 2)), capacity=[2, 2])
    np.savez("tours.npz", actions=[[1, 0, 2, 0], [2, 1, 0, 0]])
    cli("instance=set.npz", "pipeline=cw_parallel", QUIET)
    rows = cvrp.import_results("tours.npz", method="net", instances="set.npz", tracking=False)
    assert rows[["instance", "cost"]].values.tolist() == [["set-0", 30], ["set-1", 4]]
    summary = cvrp.compare().summary.set_index("method")
    assert summary.mean_gap.to_dict() == {"cw_parallel": 0, "net": 25}
    assert "instance= must name their batch" in cli("import", "tours.npz", "method=net").err


@pytest.mark.slow
def test_mlflow_keeps_the_mark(cli):
    write("paper.csv", f"instance,my\n{A},27600\n")
    cli("import", "paper.csv", "tracking.experiment=e")
    assert "my (reported)" in cli("compare", "tracking.experiment=e").out


@pytest.mark.parametrize(
    "text",
    [
        f"instance,A,B\n{A},-,-\n{B},26400,26500\n",
        f"instance,A,B\n{A},,\nX-n110-k13,n/a,\n{B},26400,26500\n",
        f"Table 1\nSet X,A,B\n{A},-,\n{B},26400,26500\n",
        f"instance,method,cost\n{A},A,-\n{B},A,26400\n{B},B,26500\n",
    ],
)
def test_first_rows_without_a_cost_are_not_taken_for_the_header(cli, text):
    write("paper.csv", text)
    assert cli("import", "paper.csv", QUIET).status == 0
    assert stored("instance", "method", "cost") == [[B, "A", 26400], [B, "B", 26500]]


@pytest.mark.parametrize("name", ["Iterated LS", "SD-VRP", "FJ-GAP", "Time split", "dev_search"])
def test_a_method_whose_name_recalls_another_quantity_is_kept(cli, name):
    others = "HGS gap,HGS_time,Gap to BKS,Iterations,SD"
    write("paper.csv", f"instance,HGS,{name},{others}\n{A},27591,28000,0.1,90,0.2,27000,3\n")
    assert cli("import", "paper.csv", QUIET).status == 0
    assert stored("method", "cost") == [["HGS", 27591], [name, 28000]]


def test_without_other_costs_the_header_alone_tells_a_method_from_its_gap(cli):
    write("paper.csv", f"instance,SD-VRP,SD-VRP gap\n{A},28000,1.5\n")
    assert "'SD-VRP' is read as a method" in cli("import", "paper.csv", QUIET).err
    assert stored("method") == [["SD-VRP"]]


def test_two_spellings_of_one_instance_both_keep_their_rows(cli):
    write("paper.csv", "instance,A\ndemo-n31,9000\nDEMO-N31,9100\n")
    assert "'DEMO-N31' and 'demo-n31' are one instance" in cli("import", "paper.csv", QUIET).err
    assert stored("instance", "seed", "cost") == [["demo-n31", 0, 9000], ["demo-n31", 1, 9100]]


def test_a_cost_of_zero_is_not_stored_and_gives_no_rival_a_gap_of_zero(cli):
    write("paper.csv", "instance,A,B\ndemo-n31,0,9100\ndemo-n61,100,110\n")
    ended = cli("import", "paper.csv", QUIET)
    assert (ended.status, "A on demo-n31: a cost of 0" in ended.err) == (1, True)
    assert cvrp.compare().summary.mean_gap.tolist() == [0, 10]


def test_a_stored_cost_of_zero_takes_its_instance_out_of_the_comparison(cli):
    write("paper.csv", "instance,A,B\ndemo-n31,777,9100\ndemo-n61,100,110\n")
    cli("import", "paper.csv", QUIET)
    write("runs/results.csv", Path("runs/results.csv").read_text().replace(",777,", ",0,"))
    comparison = cvrp.compare()
    assert comparison.summary.mean_gap.tolist() == [0, 10]
    assert any("demo-n31, where A has a cost of 0" in note for note in comparison.notes)


@pytest.mark.parametrize("seed", [2**64 - 1, 10**280])
def test_a_seed_of_any_size_leaves_the_folder_readable(cli, seed):
    run = ("instance=demo-n31", "pipeline=cw_parallel", "plot=false", QUIET)
    assert cli(*run, f"seed={seed}").status == 0
    write("paper.csv", f"instance,method,cost,seed\ndemo-n31,A,99999,{seed - 1}\n")
    for words in (["import", "paper.csv", QUIET], ["compare"], ["check", "output=runs"]):
        assert cli(*words).status == 0
    assert stored("seed") == [[seed], [seed - 1]]
