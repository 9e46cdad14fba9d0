import csv
from pathlib import Path

import pytest

import cvrp
from cvrp.model.plan import Plan
from cvrp.model.solution import Solution
from cvrp.pictures.map_page import map_page
from tests.browser import browser_page
from tests.shops import write_shops

NASTY = "<script>alert(1)</script><img src=x onerror=alert(2)> $data"
PICTURE = "document.querySelector('canvas').toDataURL()"
PHONE = {"width": 390, "height": 844}
# The text and position of all that one drawing of the map writes.
WRITTEN = """() => {
  const written = [];
  canvas.getContext("2d").fillText = (...words) => written.push(words);
  draw();
  return written;
}"""
# The words of the drivers' lists that are broken across lines.
BROKEN_WORDS = """() => {
  const walker = document.createTreeWalker(document.getElementById("lists"), NodeFilter.SHOW_TEXT);
  const broken = [];
  while (walker.nextNode()) {
    for (const word of walker.currentNode.data.matchAll(/\\w+/g)) {
      const range = new Range();
      range.setStart(walker.currentNode, word.index);
      range.setEnd(walker.currentNode, word.index + word[0].length);
      if (range.getClientRects().length > 1) broken.push(word[0]);
    }
  }
  return broken;
}"""


@pytest.fixture(scope="module")
def browser():
    with browser_page() as page:
        yield page.context.browser


@pytest.fixture
def page(browser):
    with browser.new_page(viewport=PHONE) as page:
        yield page


@pytest.mark.slow
def test_the_map_works_offline_until_the_streets_are_switched_on(page):
    shops = write_shops(40, "<b>.csv", first_name=NASTY)
    result = cvrp.solve(cvrp.read(shops, capacity=1500, speed=25, shift="8h"), iterations=2000)
    result.save("map.html")
    row = result.stops.name.tolist().index(NASTY)
    stop = result.stops.iloc[row]
    address, problems, requests = Path("map.html").absolute().as_uri(), [], []
    page.set_viewport_size({"width": 1700, "height": 900})
    for event in ("pageerror", "dialog"):
        page.on(event, lambda problem: problems.append(problem))
    page.on("request", lambda request: requests.append(request.url))
    page.route("http*://**", lambda route: route.abort())
    page.goto(address)
    assert page.inner_text("h1").startswith("<b>: cost")

    def hover():
        x, y = page.evaluate(f"screenOf({row})")
        page.locator("canvas").hover(position={"x": x, "y": y})
        return page.locator("#tip")

    said = hover().inner_text()
    assert said.startswith(f"{NASTY}\nroute {stop.route}, stop {stop.stop} of")
    assert "address: 1 Market Street" in said
    before = page.evaluate(f"[screenOf({row}), screenOf(0)]")
    page.mouse.wheel(0, -100)
    page.wait_for_function(f"screenOf(0)[0] != {before[1][0]}")
    assert page.evaluate(f"screenOf({row})") == pytest.approx(before[0], abs=2)

    assert NASTY in page.inner_text("#lists")
    page.click("#fit")
    drawn = page.evaluate(PICTURE)
    page.locator("#routes input").nth(int(stop.route) - 1).uncheck()
    assert NASTY not in hover().text_content()
    assert page.evaluate(PICTURE) != drawn
    page.emulate_media(media="print")
    assert page.locator("main").is_hidden()
    assert page.locator("#lists table:visible").count() == result.vehicles - 1
    page.emulate_media(media="screen")
    assert (problems, requests) == ([], [address])

    page.click("#background summary")
    page.fill("#tiles", "http://127.0.0.1:9/{z}/{x}/{y}.png")
    page.check("#streets")
    page.get_by_text("The streets could not be loaded.").wait_for()
    # Of the 2048 x 2048 tiles at level 11, the depot at 45.4064, 11.8768 lies in this one.
    level = int(requests[1].split("/")[3])
    assert f"http://127.0.0.1:9/{level}/{1091 >> 11 - level}/{733 >> 11 - level}.png" in requests


def show(page, instance, routes):
    page_text = map_page(Plan(Solution(instance, routes)), "A day")
    Path("map.html").write_text(page_text, encoding="utf-8")
    page.goto(Path("map.html").absolute().as_uri())


def show_day(page, columns=()):
    """Nine shops on three routes. Each further column holds a short sentence."""
    with Path(write_shops(9)).open(newline="") as file:
        header, *rows = csv.reader(file)
    rows = [header + list(columns), *(row + ["Ring at the gate"] * len(columns) for row in rows)]
    with Path("shops.csv").open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    instance = cvrp.read("shops.csv", capacity=1500, speed=25, shift="8h")
    show(page, instance, [[1, 2, 3], [4, 5, 6], [7, 8, 9]])


@pytest.mark.slow
@pytest.mark.parametrize("width", [320, 390, 820, 1700])
def test_the_drivers_lists_fit_the_screen_in_whole_words(page, width):
    page.set_viewport_size(PHONE | {"width": width})
    show_day(page, ["instructions", "contact", "remarks", "access", "parking"])
    assert page.evaluate(BROKEN_WORDS) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert page.locator("aside").evaluate("(box) => box.scrollWidth <= box.clientWidth")
    stop = page.locator("#lists tbody tr").nth(1)
    assert stop.bounding_box()["height"] < PHONE["height"] / 3
    assert "049 000 0001" in stop.inner_text()


@pytest.mark.slow
def test_the_ticks_the_map_and_the_lists_agree_after_back(page):
    show_day(page)
    page.locator("#routes input").nth(1).uncheck()
    drawn = page.evaluate(PICTURE)
    Path("other.html").write_text("<p>Another page")
    page.goto(Path("other.html").absolute().as_uri())
    for leave in (page.go_back, page.reload):
        leave()
        page.evaluate("new Promise((done) => setTimeout(() => requestAnimationFrame(done)))")
        ticks = [box.is_checked() for box in page.locator("#routes input").all()]
        lists = [one.is_visible() for one in page.locator("#lists details").all()]
        assert ticks == lists == [True, False, True]
        assert page.evaluate(PICTURE) == drawn


@pytest.mark.slow
@pytest.mark.parametrize(
    ("routes", "numbers", "names"),
    [
        ([[3, 2, 1]], "2, 3", "Butcher, Baker"),
        ([[1], [3, 2]], "1, 2", "Baker, Butcher"),
    ],
)
def test_shops_at_one_address_have_their_numbers_and_names_in_one_order(
    page, routes, numbers, names
):
    rows = ["name,x,y,demand", "Depot,0,0,0", "Baker,5,5,1", "Butcher,5,5,1", "Grocer,10,0,1"]
    Path("shops.csv").write_text("\n".join(rows))
    show(page, cvrp.read("shops.csv", capacity=9), routes)
    height = page.evaluate("screenOf(stops.name.indexOf('Baker'))[1]")
    written = [(x, str(text)) for text, x, y in page.evaluate(WRITTEN) if abs(y - height) < 1]
    assert len({x for x, _ in written}) == len(written)
    assert ", ".join(text for _, text in sorted(written) if text.isdigit()) == numbers
    assert [text for _, text in written if not text.isdigit()] == [names]
