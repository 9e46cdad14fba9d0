import csv
from pathlib import Path

import pytest

import cvrp
from cvrp.config.folders import config_files
from tests.examples import ORDERS, RAYS
from tests.methods import PEERS, run

QUICK = ("budget.iterations=200", "tracking.enabled=false", "plot=false")


def expectations(shared):
    with (shared / "inputs/expected.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def overrides(shared, row):
    options = dict(word.split("=") for word in row["overrides"].split())
    if "capacity" in options:
        options["capacity"] = int(options["capacity"])
    if "distances" in options:
        options["distances"] = shared / "inputs" / options["distances"]
    return options


@pytest.mark.slow
def test_every_shared_input_gives_its_cost_or_names_its_fault(shared, cli):
    for k, row in enumerate(expectations(shared)):
        path = shared / "inputs" / row["file"]
        words = [f"{key}={value}" for key, value in overrides(shared, row).items()]
        ended = cli(f"instance={path}", *words, *QUICK, f"output={k}")
        if row["error_mentions"]:
            assert ended.status in (1, 2), row
            message = ended.err.replace(str(path), "").replace(f"({path.stem})", "")
            assert row["error_mentions"].lower() in message.lower(), row
        else:
            (result,) = cvrp.load_results(str(k)).itertuples()
            assert (result.status, result.vehicles) == ("ok", int(row["vehicles"])), row
            assert result.cost == pytest.approx(float(row["cost"])), row


@pytest.mark.slow
@pytest.mark.parametrize("pipeline", config_files("pipeline"))
@pytest.mark.filterwarnings("ignore:.*shared.inputs")
def test_no_pipeline_fails_on_a_valid_shared_input(shared, pipeline):
    budget = "budget.seconds=0.1" if pipeline in PEERS else "budget.iterations=5"
    solvable = [row for row in expectations(shared) if row["cost"]]
    solved = 0
    for row in solvable:
        instance = cvrp.read(shared / "inputs" / row["file"], **overrides(shared, row))
        result = run(instance, f"pipeline={pipeline} {budget}")
        if result.status == "ok":
            assert result.cost >= float(row["cost"]) - 1e-6, row
            solved += 1
        else:
            assert result.status in ("skipped", "infeasible"), row
            assert result.error, row
    # Most of the inputs are plain Euclidean instances, which every pipeline must take.
    if pipeline not in ("ails2", "program"):  # One needs ten customers, and the other a command.
        assert solved > len(solvable) / 2


def test_a_table_gets_its_routes_as_stops_under_its_own_names(cli):
    Path("orders.csv").write_text(ORDERS.replace("\nB,", "\n=B1,"), encoding="utf-8")
    Path("it.sol").write_text("Route #1: 1 2\nRoute #2: 3 4\n")
    ended = cli("instance=orders.csv", "capacity=10", "start=it.sol", "improver=none", *QUICK)
    stops = Path("runs", cvrp.load_results().stops[0])
    assert str(stops) in ended.out
    lines = stops.read_text(encoding="utf-8-sig").splitlines()
    assert [line.rsplit(",", 2)[0] for line in lines[:6]] == [
        "route,stop,name,demand,load,distance",
        "1,0,Depot,0,0,0",
        "1,1,Caffè,4,4,5",
        "1,2,'=B1,6,10,10",
        "1,3,Depot,0,10,20",
        "2,0,Depot,0,0,0",
    ]


def test_a_sweep_and_check_say_once_what_they_read_and_what_looks_wrong(cli):
    rows = ["Склад,45,9,,", "Москва,45.1,9,1,", "Тверь,45,9.1,1,", "Клин,45.1,9.1,1,"]
    text = "\n".join(["name,lat,lon,kg,[b]phone", *rows])
    Path("day.csv").write_bytes(text.encode("koi8-r"))
    Path("it.sol").write_text("Route #1: 1 2 3\n")
    keys = ("capacity=3", "encoding=koi8-r", "service=5")
    for ended in (
        cli("instance=day.csv", "pipeline=rfcs,cw_parallel", "-m", *keys, *QUICK),
        cli("check", "day.csv", "it.sol", *keys),
    ):
        assert ended.status == 0
        assert [line for line in ended.err.splitlines() if "Compiling" not in line] == [
            "Read day.csv: 3 customers; the depot is 'Склад' (line 2)",
            "  name from 'name', lat from 'lat', lon from 'lon', demand from 'kg'; "
            "other columns: '[b]phone'",
            "  distances in great-circle kilometres; demand in the unit of capacity=",
            "warning: day.csv: service= is unused here; to limit a route's duration, add shift=",
        ]


def test_an_edited_road_matrix_is_solved_again_and_compare_draws_it(cli):
    Path("in").mkdir()
    Path("in/orders.csv").write_text("name,demand\ndepot,0\nA,1")
    for length in (2, 3):
        Path("in/${km}, (2).csv").write_text(f"0,{length}\n1,0")
        assert cli("instance=in", "capacity=1", "distances=in/${km}, (2).csv", *QUICK).status == 0
    assert cvrp.load_results().cost.tolist() == [3, 4]
    assert cli("compare").status == 0
    assert '"routes":[[1]]' in Path("runs/report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "name", ["a b [1]", "città (2)", "a,b", "k=v", "${oc.env:HOME}", "it's", "???", "-m", "\udce0"]
)
def test_a_file_name_stays_text(cli, name):
    Path(f"{name}.vrp").write_text(RAYS)
    Path(f"{name}.sol").write_text("Route #1: 1\nRoute #2: 2\nRoute #3: 3 4\n")
    output = name.replace("$", "")  # Where no such path exists yet, ${…} is an interpolation.
    assert cli(f"instance={name}.vrp", f"start={name}.sol", f"output={output}", *QUICK).status == 0
    (result,) = cvrp.load_results(output).itertuples()
    assert (result.instance, result.cost) == (name.encode(errors="replace").decode(), 46)
    assert cli("check", f"{name}.vrp", Path(output, result.solution)).status == 0


def test_two_files_with_one_stem_stay_apart(cli):
    for folder, text in {"a": RAYS, "b": RAYS.replace("-13", "-14")}.items():
        Path(folder).mkdir()
        Path(folder, "day.vrp").write_text(text)
    ended = cli("instance=a,b", *QUICK)
    results = cvrp.load_results()
    assert results.cost.tolist() == [46, 48]
    assert [Path(path).parent.name for path in results.path] == ["a", "b"]
    assert results.solution.nunique() == 2
    assert cli("compare").status == 0
    for sha256 in results.sha256:
        assert f"day#{sha256[:6]}" in ended.out
        assert f"day#{sha256[:6]}" in Path("runs/per_instance.csv").read_text()


def test_check_names_every_fault_under_the_names_and_numbers_of_the_files(cli):
    Path("orders.csv").write_text(ORDERS, encoding="utf-8")
    Path("it.sol").write_text("Route #1: 9\nRoute #2: 2, 3, 2\nRoute #3: 4\n")
    ended = cli("check", "orders.csv", "it.sol", "capacity=10")
    assert ended.status == 1
    assert [line.strip().split(";")[0] for line in ended.out.splitlines()[1:]] == [
        "route 1: 9 is not a customer",
        "customer 1 (Caffè) is missing",
        "customer 2 (B) is visited 2 times",
        "route 2 carries 17, which is 7 above the capacity 10",
    ]
