import re
import sqlite3
from contextlib import closing
from pathlib import Path

import pandas as pd
import pytest

import cvrp
from cvrp.formats.results.table import ResultsTable
from cvrp.instances.generated.generator import Recipe
from tests.browser import browser_page
from tests.examples import RAYS

QUIET = "tracking.enabled=false"
NASTY = "=a|b_$&<img src=x onerror=alert(1)>'"


def store(*runs):
    """Each run is an instance, a method, a cost and maybe a bound. The best known is 100."""
    Path("runs").mkdir()
    rows = [
        {"instance": instance, "method": method, "pipeline": "p", "key": str(key), "time": 1}
        | ({"status": "ok", "cost": cost, "gap": cost - 100} if cost else {"status": "failed"})
        | {"lower_bound": bound[0] if bound else None}
        for key, (instance, method, cost, *bound) in enumerate(runs)
    ]
    ResultsTable(Path("runs")).put(rows)


def summary(output="runs"):
    return pd.read_csv(f"{output}/summary.csv", index_col="method")


def test_seeds_are_averaged_first_and_only_common_instances_count(cli):
    a = [("i", "a", 101), ("i", "a", 103), ("i", "a", 105), ("j", "a", 101), ("k", "a", 150)]
    store(*a, ("i", "b", 102), ("j", "b", 108), ("k", "b", None), ("i", "c", None))
    out = cli("compare").out
    expected = {"runs": 4, "mean_gap": 2, "best_gap": 1, "seed_spread": 2, "wins": 1, "failed": 0}
    assert summary().loc["a", list(expected)].to_dict() == expected
    assert summary().loc["b", ["mean_gap", "failed"]].tolist() == [5, 1]
    assert "not every method solved them: k." in out
    assert "c, which has no ok run" in out
    cli("compare", "method=a", "instance=[jk]")
    assert summary().mean_gap.to_dict() == {"a": 25.5}


def test_any_runs_bound_proves_a_gap_for_every_method_unless_a_solution_refutes_it(cli):
    exact = [("i", "exact", 100, 100), ("j", "exact", 110, 80), ("j", "exact", 110, 100)]
    store(*exact, ("i", "a", 102), ("j", "a", 120), ("k", "a", 150), ("k", "exact", 170, 160))
    out = cli("compare").out
    assert summary().proven_gap.to_dict() == {"a": 11, "exact": 5}
    assert "stored for 2 of the 3 instances" in out
    assert "1 lower bounds of exact, as a stored solution costs less" in out
    assert "proven gap %" in cli("compare", "method=a").out
    assert Path("runs/proven_gaps.csv").read_text().split() == [
        "instance,a,lower_bound",
        "i,2.0,100.0",
        "j,20.0,100.0",
    ]
    assert "proven" not in cli("compare", "instance=k").out
    assert not Path("runs/proven_gaps.csv").exists()


def test_names_stay_text_in_every_table(cli):
    store((NASTY, NASTY, 101), (NASTY, "</script>", 102))
    assert cli("compare").status == 0
    assert summary().index[0] == f"'{NASTY}"
    assert r"=a\|b\_\$&amp;&lt;img" in Path("runs/per_instance.md").read_text()
    assert r"=a\textbar{}b\_\$\&\textless{}img" in Path("runs/per_instance.tex").read_text()
    page = Path("runs/report.html").read_text(encoding="utf-8")
    assert "<img src=x" not in page
    assert page.count("</script>") == 3


def test_other_settings_are_left_out_and_gaps_fall_back_to_the_best_run(cli):
    cli("pipeline=cw_parallel,fj_radar", "seed=0", "-m", QUIET)
    cli("pipeline=rfcs", "rounding=exact", QUIET)
    out = cli("compare").out
    assert "3 runs under other settings. To compare them, add rounding=exact" in out
    assert "No best known" in out
    assert summary().mean_gap["cw_parallel"] == 0
    cli("compare", "rounding=exact")
    assert list(summary().index) == ["rfcs [rounding=exact]"]


@pytest.mark.slow
@pytest.mark.parametrize(("ending", "start"), [("pdf", b"%PDF"), ("svg", b"<?xml")])
def test_each_chart_is_saved_and_readers_see_short_names(cli, ending, start):
    cli("pipeline=cw_ga,fj_radar", "budget.iterations=5", "seed=0", "-m", QUIET)
    out = cli("compare", f"charts={ending}").out
    assert "Every method was given an iteration limit of 5 per search." in out
    assert re.search(r"cw\\_ga.*fj\\_radar", Path("runs/per_instance.tex").read_text())
    assert summary().label["cw_parallel+ga [iterations=5]"] == "cw_ga"
    files = {path.stem: path.read_bytes() for path in Path("runs/charts").glob(f"*.{ending}")}
    assert files.keys() == {"pareto", "distributions", "profile", "convergence", "stages"}
    assert all(content.startswith(start) for content in files.values())


def test_two_copies_of_a_random_method_are_not_declared_different(cli):
    for seed in range(12):
        Path(f"g{seed}.vrp").write_text(Recipe(40, seed=seed).text("g"))
    for seeds, budget in (("0,1,2", 1), ("3,4,5", 2)):  # This method ignores its budget.
        cli(
            "pipeline=fj_random",
            "instance=.",
            f"seed={seeds}",
            f"budget.seconds={budget}",
            "-m",
            QUIET,
        )
    assert "cannot tell it apart" in cli("compare").out


def test_an_mlflow_experiment_gives_the_same_ranking_as_its_folder(cli):
    bounded = ["pipeline=cw_parallel,fj_random", "improver=exact", "budget.iterations=0"]
    cli(*bounded, "instance=demo-n31", "seed=0,1", "-m", "tracking.experiment=it's")
    cli("compare")
    columns = ["runs", "mean_gap", "seed_spread", "vehicles", "wins", "proven_gap"]
    expected = summary()[columns]
    assert expected.proven_gap.notna().all()
    assert cli("compare", "tracking.experiment=it's").status == 0
    assert summary()[columns].equals(expected)
    assert "has no runs" in cli("compare", "tracking.experiment=other").err


@pytest.mark.slow
def test_mlflows_variables_choose_the_store_unless_a_folder_of_runs_is_named(cli, monkeypatch):
    store(("i", "local", 101))
    monkeypatch.setenv("MLFLOW_TRACKING_URI", f"sqlite:///{Path('team.db').absolute()}")
    monkeypatch.setenv("MLFLOW_EXPERIMENT_NAME", "team")
    assert "'team' has no runs of cvrp's; reading runs instead" in cli("compare").err
    cli("pipeline=rfcs", "instance=demo-n31", "output=elsewhere", "plot=false")
    assert "Experiment 'team'" in cli("compare").out
    assert list(summary().index) == ["rfcs"]
    cli("compare", "output=runs")
    assert list(summary().index) == ["local"]
    cli("compare", "output=report", "tracking.experiment=team", "pipeline=glob(*,exclude=cw*)")
    assert list(summary("report").index) == ["rfcs"]


@pytest.mark.slow
@pytest.mark.parametrize("by_variable", [False, True])
def test_a_store_outside_a_moved_folder_follows_it(cli, monkeypatch, by_variable):
    uri = f"sqlite:///{Path('team.db').absolute()}"
    cli("pipeline=rfcs", "instance=demo-n31", "plot=false", f"tracking.uri={uri}")
    moved = Path("runs").rename("moved").absolute()
    if by_variable:
        monkeypatch.setenv("MLFLOW_TRACKING_URI", uri)
    assert cli("compare", "output=moved", *[f"tracking.uri={uri}"] * (not by_variable)).status == 0
    with closing(sqlite3.connect("team.db")) as database:
        ((location,),) = database.execute("SELECT artifact_uri FROM runs")
    assert location.startswith(moved.as_uri())


def test_a_missing_store_or_method_gets_a_clear_message(cli):
    assert cli("compare")[::2] == (
        2,
        "error: there are no results in runs; give the output= folder of a run\n",
    )
    store(("i", "alpha", 101))
    assert "Did you mean 'alpha'" in cli("compare", "method=alpah").err


@pytest.mark.slow
def test_the_report_works_offline_in_a_browser(cli):
    Path(f"{NASTY}.vrp").write_text(RAYS)
    cli("pipeline=cw_ga,fj_radar,rfcs", "instance=demo,*.vrp", "budget.iterations=5", "-m", QUIET)
    cli("compare")
    address, problems, requests = Path("runs/report.html").absolute().as_uri(), [], []
    with browser_page() as page:
        page.on("console", lambda message: message.type == "error" and problems.append(message))
        page.on("pageerror", lambda error: problems.append(error))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(address)
        for chart in ("pareto", "distributions", "profile", "convergence", "stages"):
            page.wait_for_selector(f"#{chart} .trace", state="attached")
        methods = page.locator("#ranking td.text")
        ranked = methods.all_inner_texts()
        for _ in range(2):
            page.locator("#ranking th").nth(2).click()
        assert methods.all_inner_texts() == ranked[::-1]
        picture = "document.querySelector('canvas').toDataURL()"
        before = page.evaluate(picture)
        page.select_option("#instance", label=NASTY)
        assert page.evaluate(picture) != before
        assert "cost 46, 2 vehicles" in page.locator("figcaption").first.inner_text()
        plans = "{routes: [[5], [3, 4], [2, 1]]}, {routes: [[1, 2], [3, 4, 5]]}"
        assert page.evaluate(f"coloursOf({plans})") == [2, 1, 0]
        assert "100%" not in page.locator("#stages").text_content()
    assert (problems, requests) == ([], [address])


def test_unequal_time_stands_beside_the_verdict_and_in_the_exported_tables(cli):
    late = {"time": 0.5, "note": "late", "notes": {"overrun": "late"}}
    Path("runs").mkdir()
    ResultsTable(Path("runs")).put(
        {"instance": "i", "method": f"{name} [seconds=0.2]", "pipeline": name, "key": str(key)}
        | {"status": "ok", "cost": cost, "time": 0.2}
        | more
        for key, (name, cost, more) in enumerate([("a", 9, late), ("a", 9, {}), ("b", 10, {})])
    )
    said = "the mean run took 0.35 s for a and 0.2 s for b. The time budget was exceeded in 1 of 2"
    assert said in cvrp.compare().verdict
    assert said in cli("compare").out
    for name in ("report.html", "summary.csv", "per_instance.md"):
        assert said in Path("runs", name).read_text("utf-8")
    assert r"& 0.350 &  &  & 11.11 & 0.200 \\" in Path("runs/per_instance.tex").read_text()


def test_with_too_few_instances_no_p_value_is_given(cli):
    store(*((name, m, 101 + k) for name in "ijkl" for k, m in enumerate("abc")))
    out = cli("compare").out
    assert ("too few instances" in out, "p = " in out) == (True, False)


@pytest.mark.slow
def test_the_report_links_to_losses_keeps_its_choice_and_draws_open_routes_open(cli):
    methods = ("pipeline=cw_parallel,matching", "open_routes=true", "seed=0", "-m", QUIET)
    cli(*methods, "instance=demo,sample-n101")
    cli("compare")
    Path("other.html").write_text("<p>Another page")
    with browser_page() as page:
        page.goto(Path("runs/report.html").absolute().as_uri())
        assert len(page.locator("#pareto .xtick").all()) >= 2
        page.get_by_role("link", name="See these instances").click()
        link = page.locator("#losses tbody a").first
        assert link.bounding_box()["y"] < 900
        link.click()
        assert page.input_value("#instance") == link.inner_text()

        page.select_option("#instance", label="demo-n61")
        picture = "document.querySelector('canvas').toDataURL()"
        drawn = page.evaluate(picture)
        page.goto(Path("other.html").absolute().as_uri())
        page.go_back()
        assert (page.input_value("#instance"), page.evaluate(picture)) == ("demo-n61", drawn)

        count_points = """() => {
          let points = 0;
          figures[0].querySelector("canvas").getContext("2d").lineTo = () => points++;
          drawRoutes(figures[0]);
          return [points, planOf(figures[0])[1].routes.length];
        }"""
        points, routes = page.evaluate(count_points)
        assert points == 60 + 2 * routes  # Each customer, and both ends of one arc at the depot.
