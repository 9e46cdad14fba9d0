import csv
import io
from pathlib import Path

import pytest
from PIL import Image

import cvrp
from cvrp.check.solution import Solution
from cvrp.plan.map_page import map_page
from cvrp.plan.sheets import Plan
from tests.browser import browser_page
from tests.osrm import stand_in
from tests.shops import write_shops

NASTY = "<script>alert(1)</script><img src=x onerror=alert(2)> $data"
PICTURE = "canvas.toDataURL()"
PHONE = {"width": 390, "height": 844}
# The text and position of all that one drawing of the map writes.
WRITTEN = """() => {
  const written = [];
  canvas.getContext("2d").fillText = (...words) => written.push(words);
  redraw();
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
        page.locator("#map canvas").hover(position={"x": x, "y": y})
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


def show_fleet_day(page):
    """Three vehicles. The first waits from 8:05 to 9:00, and one order is left out."""
    rows = [
        "name,x,y,demand,window",
        "Depot,0,0,0,08:00-18:00",
        "Early,3,4,1,2031-05-06 08:00-08:05",
    ]
    rows += ["Late,3,4,1,09:00-10:00", "East,9,0,1,", "West,-9,0,1,", f'"{NASTY}",0,-5,99,']
    Path("shops.csv").write_text("\n".join(rows))
    Path("fleet.csv").write_text(f'name,count,capacity\n"{NASTY}",3,9')
    instance = cvrp.read("shops.csv", fleet="fleet.csv", speed=60, service=0, unserved="allow")
    show(page, instance, [[1, 2], [3], [4]])


def shown(page):
    return [box.is_checked() for box in page.locator("#routes input").all()]


@pytest.mark.slow
def test_one_click_picks_a_route_and_a_reload_keeps_it(page):
    show_fleet_day(page)
    assert {"R1", "R2", "R3"} <= {text for text, *_ in page.evaluate(WRITTEN)}
    assert f"{NASTY}too heavy for any vehicle" in page.text_content("#left-out")
    (x, y), (home, _) = page.evaluate("[screenOf(stops.name.indexOf('East')), screenOf(0)]")
    page.locator("#map canvas").click(position={"x": (x + home) / 2, "y": y})
    page.reload()
    assert shown(page) == [False, True, False]
    page.locator("#routes button").nth(2).click()
    assert shown(page) == [False, False, True]
    assert f"Route 3, {NASTY} 3" in page.inner_text("#lists")
    page.locator("#routes button").nth(2).click()
    assert shown(page) == [True] * 3


@pytest.mark.slow
def test_two_fingers_zoom(browser):
    with browser.new_page(viewport=PHONE, has_touch=True) as page:
        show_fleet_day(page)
        before, touch = page.evaluate("view.scale"), page.context.new_cdp_session(page)
        for kind, gap in (
            ("touchStart", 40),
            ("touchMove", 80),
            ("touchMove", 120),
            ("touchEnd", 0),
        ):
            points = [{"x": 195 + side * gap, "y": 200, "id": side + 1} for side in (-1, 1) if gap]
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        assert page.evaluate("view.scale") == pytest.approx(3 * before)
        assert shown(page) == [True] * 3


@pytest.mark.slow
def test_the_timeline_draws_each_part_of_the_day_to_scale(page):
    show_fleet_day(page)
    lane = page.locator(".lane.whole").first
    driving, waiting = (lane.locator(f".{kind}").first for kind in ("driving", "waiting"))
    assert waiting.get_attribute("title") == "Late: waiting, 8:05 to 9:00"
    assert waiting.bounding_box()["width"] / driving.bounding_box()["width"] == pytest.approx(
        11, 0.01
    )
    assert lane.locator(".window").count() == 2
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


@pytest.mark.slow
def test_a_printed_sheet_has_its_map_and_repeats_the_route_s_name_and_the_date(page):
    show_fleet_day(page)
    page.evaluate("window.dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    sheet = page.locator("#lists details").nth(1)
    assert sheet.locator("thead").inner_text().startswith(f"Route 2, {NASTY} 2 · 2031-05-06")
    assert sheet.locator("canvas").is_visible()
    painted = (
        "(own) => own.getContext('2d').getImageData(0, 0, own.width, own.height).data.some(Boolean)"
    )
    assert sheet.locator("canvas").evaluate(painted)


@pytest.mark.slow
def test_tiles_are_asked_for_with_a_referer_and_get_a_linked_credit(page):
    show_day(page)
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.check("#streets")
    assert ("page that is served" in page.inner_text("#credit"), requests) == (True, [])

    Image.new("RGB", (256, 256), "teal").save(tile := io.BytesIO(), "png")
    text, referers = Path("map.html").read_bytes(), []

    def give_tile(request):
        referers.append(request.headers["Referer"])
        return 200, tile.getvalue()

    with stand_in(lambda request: (200, text)) as site, stand_in(give_tile) as tiles:
        page.goto(f"{site}/private/map.html")
        page.click("#background summary")
        page.fill("#tiles", tiles + "/{z}/{x}/{y}.png")
        page.check("#streets")
        page.wait_for_function("tiles.size && [...tiles.values()].every((own) => own.naturalWidth)")
    assert set(referers) == {f"{site}/"}
    assert page.get_attribute("#credit a", "href") == "https://www.openstreetmap.org/copyright"
