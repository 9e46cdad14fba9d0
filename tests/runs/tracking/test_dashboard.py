"""MLflow's own pages, as ``cvrp ui`` serves them, in Chromium."""

import json
import math
import re
import shutil
import sqlite3
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlencode, urlsplit

import pytest

import cvrp
from tests.browser import browser_page
from tests.promises.release import INPUTS
from tests.servers import dashboard

# What MLflow leaves in a browser that has opened an experiment, here with one more column.
EARLIER_VISIT = """
const key = 'MLflowLocalStorage-1.1-ExperimentPage-["1"]-ReactComponentState';
localStorage[key] ??= JSON.stringify({ selectedColumns: ["params.`pipeline`"] });
"""
SCORES = {"cost", "time", "vehicles"}


def store_cost_last(database):
    """Put the stages' metrics before ``cost``, as in the folders of earlier releases."""
    with closing(sqlite3.connect(database)) as store:
        store.executescript(
            "CREATE TEMP TABLE copy AS SELECT * FROM latest_metrics;"
            "DELETE FROM latest_metrics;"
            "INSERT INTO latest_metrics SELECT * FROM copy ORDER BY key NOT LIKE 'stages/%', key;"
        )


def columns(page):
    page.get_by_text("2 matching runs").wait_for()
    page.locator(".ag-row").first.wait_for()
    return set(map(str.strip, page.locator(".ag-header-cell").all_inner_texts()))


def first_chart(page):
    charts = page.get_by_test_id("experiment-view-compare-runs-card")
    charts.locator(".js-plotly-plot").first.wait_for()
    return charts.first.locator("h4").inner_text()


def status_for_host(address, host):
    with closing(HTTPConnection(urlsplit(address).netloc)) as connection:
        connection.request("GET", "/", headers={"Host": host})
        return connection.getresponse().status


@pytest.mark.slow
def test_cost_comes_first_on_every_page_and_the_columns_stay(cli):
    cli("pipeline=cw_parallel,fj_radar", "router=trackpath", "instance=demo-n31", "seed=0", "-m")
    costs = sorted(cvrp.load_results().cost)
    store_cost_last("runs/mlflow.db")
    with dashboard() as address, browser_page() as page:
        page.set_viewport_size({"width": 2600, "height": 1000})  # The table omits unseen columns.
        page.add_init_script(EARLIER_VISIT)
        page.goto(address)
        assert SCORES | {"method", "pipeline"} <= columns(page)

        page.locator(".ag-header-select-all input").first.click()
        page.get_by_role("button", name="Compare", exact=True).click()
        plot = page.locator(".js-plotly-plot").first
        axis = plot.evaluate("(plot) => plot.data[0].dimensions.at(-1)")
        assert (axis["label"], sorted(axis["values"])) == ("cost", costs)
        page.get_by_role("tab", name="Scatter Plot").click()
        page.locator(".ytitle").wait_for()
        assert page.locator(".ytitle").text_content() == "cost"

        page.go_back()
        assert columns(page) >= SCORES
        page.reload()
        assert columns(page) >= SCORES

        page.get_by_role("link", name=re.compile("demo-n31 · fj_radar")).click()
        metrics = page.locator("[role=row] a[href*='model-metrics']")
        assert metrics.first.inner_text() == "cost"
        metrics.first.click()
        assert first_chart(page) == "cost"
        page.get_by_role("heading", name="cost_over_time").wait_for()

        page.goto(f"{address}&compareRunsMode=CHART")
        page.get_by_text("2 matching runs").wait_for()
        assert first_chart(page) == "cost"
        assert not page.get_by_text("Something went wrong").count()
        assert [status_for_host(address, host) for host in ("localhost", "x.invalid")] == [200, 403]


def ask(address, path, body=None):
    """Send a request as MLflow's pages do."""
    with closing(HTTPConnection(urlsplit(address).netloc)) as connection:
        method, headers = "POST" if body else "GET", {"Content-Type": "application/json"}
        connection.request(method, path, body and json.dumps(body), headers)
        reply = connection.getresponse()
        assert reply.status == 200, reply.read()
        return json.load(reply)


def assert_only_names_of_metrics_are_rewritten(address, run_id):
    note, api = "See metrics.cost_over_time and within_stage.x", "/ajax-api/2.0/mlflow"
    ask(address, f"{api}/runs/set-tag", {"run_id": run_id, "key": "cost_over_time", "value": note})
    stored = ask(address, f"/api/2.0/mlflow/runs/get?run_id={run_id}")["run"]["data"]["tags"]
    assert {"key": "cost_over_time", "value": note} in stored

    stage = "metrics.`within_stage.constructor.cw_parallel.cost`"
    search = {
        "experiment_ids": ["1"],
        "filter": f"tags.cost_over_time = '{note}' and metrics.cost_over_time > 0 and {stage} > 0",
        "order_by": [f"{stage} DESC"],
    }
    (found,) = ask(address, f"{api}/runs/search", search)["runs"]
    assert found["info"]["run_id"] == run_id
    query = urlencode({"run_id": run_id, "metric_key": "cost_over_time"})
    (point,) = ask(address, f"{api}/metrics/get-history?{query}")["metrics"]
    assert (point["key"], point["value"]) == ("cost_over_time", 46)


@pytest.mark.slow
def test_compare_and_group_by_show_every_run_as_it_is_and_notes_stay_as_typed(cli):
    shutil.copytree(INPUTS, ".", dirs_exist_ok=True)
    cli("instance=rays.vrp", "pipeline=cw_parallel,fj_radar", "seed=0", "-m")
    cli("instance=rays.vrp", "pipeline=cw_parallel", "start=overloaded.sol", "plot=false")
    frame = cvrp.load_results()
    assert frame[["status", "cost"]].values.tolist() == [["ok", 46], ["ok", 46], ["infeasible", 45]]
    with dashboard() as address, browser_page() as page:
        assert_only_names_of_metrics_are_rewritten(address, frame.run_id[0])

        page.goto(address)
        page.locator(".ag-row").first.wait_for()
        page.locator(".ag-header-select-all input").first.click()
        page.get_by_role("button", name="Compare", exact=True).click()
        plot = page.locator(".js-plotly-plot").first
        axis = plot.evaluate("(plot) => plot.data[0].dimensions.at(-1)")
        drawn = [cost for cost in axis["values"] if not math.isnan(cost)]
        assert (axis["label"], drawn) == ("cost", [46, 46])
        row = page.locator("tr", has=page.locator("th").get_by_text("constructor_", exact=True))
        assert sorted(row.locator("td").all_inner_texts()) == ["cw_parallel", "none", "none"]

        page.goto(f"{address}&compareRunsMode=CHART")
        page.get_by_role("button", name="Group by").click()
        page.get_by_role("menuitemcheckbox", name="pipeline", exact=True).click()
        page.keyboard.press("Escape")
        page.get_by_text("Group: fj_radar").wait_for()
        assert first_chart(page) == "cost"
        assert not page.get_by_text("Something went wrong").count()
