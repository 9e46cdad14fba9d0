"""The charts and the heading of ``report.html``."""

from pathlib import Path

import pytest

import cvrp
from cvrp.formats.results.table import ResultsTable
from tests.browser import browser_page

LONG = "cw_parallel+auto(ruin=[strings(removed=15),radial], acceptance=record_to_record) <b>&"
METHODS = ["constructor", "__proto__", "toString", LONG]
CHARTS = ["pareto", "distributions", "profile", "convergence"]
# The size of a chart's plotting area, and how many legend names reach into it or off the page.
MEASURE = """(chart) => {
  const area = chart.querySelector(".nsewdrag").getBoundingClientRect();
  const names = [...chart.querySelectorAll(".legendtext")].map((e) => e.getBoundingClientRect());
  const misplaced = names.filter(
    (name) => name.right > innerWidth || (name.bottom > area.top && name.left < area.right));
  return [area.width, area.height, misplaced.length];
}"""


@pytest.fixture
def report():
    Path("runs").mkdir()
    ResultsTable(Path("runs")).put(
        {"instance": instance, "method": method, "pipeline": "p", "key": f"{instance}{k}"}
        | {"configuration": f"c{k}", "status": "ok", "cost": 100 + k, "time": 1 + k}
        for instance in ("i", "j", "<k>")
        for k, method in enumerate(METHODS)
    )
    return cvrp.compare().report.absolute()


def test_a_filtered_report_says_so(cli, report):
    assert "Filtered" not in report.read_text("utf-8").partition("</header>")[0]
    said = "Filtered by instance=i,<k>: 8 of the 12 stored runs match."
    assert said in cli("compare", "instance=i,<k>").out
    assert said.replace("<k>", "&lt;k&gt;") in report.read_text("utf-8").partition("</header>")[0]


@pytest.mark.slow
def test_every_chart_fits_any_width_with_any_name_and_fails_alone(report):
    with browser_page() as page:
        for width in (390, 640, 1280):
            page.set_viewport_size({"width": width, "height": 900})
            page.goto(report.as_uri())
            for chart in CHARTS:
                wide, high, misplaced = page.locator(f"#{chart}").evaluate(MEASURE)
                assert (wide > 0.45 * width, high > 150, misplaced) == (True, True, 0), chart
            assert page.evaluate("document.documentElement.scrollWidth") == width
            assert page.locator("#distributions .ytick").all_text_contents() == METHODS
            assert page.locator("#distributions path.box").count() == len(METHODS)

        page.set_viewport_size({"width": 390, "height": 900})
        page.wait_for_function("document.documentElement.scrollWidth === 390")

        text = report.read_text("utf-8")
        broken = "<script>Object.defineProperty(pareto, 'data', {get() { throw Error('no'); }})"
        report.write_text(text.replace("<script>", f"{broken}</script><script>", 1), "utf-8")
        page.reload()
        assert "could not be drawn" in page.locator("#pareto").inner_text()
        assert all(page.locator(f"#{chart} .nsewdrag").count() for chart in CHARTS[1:])
        assert page.locator("nav a").count() > len(CHARTS)
