from pathlib import Path

import pytest

import cvrp
from tests.browser import browser_page
from tests.shops import write_shops

NASTY = "<script>alert(1)</script><img src=x onerror=alert(2)> $data"
PICTURE = "document.querySelector('canvas').toDataURL()"


@pytest.mark.slow
def test_the_map_works_offline_until_the_streets_are_switched_on():
    shops = write_shops(40, "<b>.csv", first_name=NASTY)
    result = cvrp.solve(cvrp.read(shops, capacity=1500, speed=25, shift="8h"), iterations=2000)
    result.save("map.html")
    row = result.stops.name.tolist().index(NASTY)
    stop = result.stops.iloc[row]
    address, problems, requests = Path("map.html").absolute().as_uri(), [], []
    with browser_page() as page:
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
