"""The streets of routes with reloads, missing ends and profiles, from stand-ins on loopback."""

import json
from pathlib import Path

import pytest

import cvrp
from tests import osrm

ORDERS = "name,lat,lon,demand\nDepot,45,11,0\nInn,45.01,11,2\nMill,45.02,11,2\nBarn,45.03,11,1\n"
FLEET = (
    "name,count,capacity,profile,trips,return to depot\nvan,1,2,car,2,yes\ncargo,1,1,bike,1,no\n"
)


class Roads:
    """Keeps the latitudes of each route that it is asked for."""

    def __init__(self, has_routes=True):
        self.routes, self.has_routes = [], has_routes

    def __call__(self, request):
        if request.path.startswith("/route"):
            self.routes.append(osrm.asked_places(request)[:, 0].tolist())
            if not self.has_routes:
                return 400, {"code": "NoRoute"}
        return 200, osrm.grid_reply(request)


def lines(car, bike):
    Path("orders.csv").write_text(ORDERS)
    Path("fleet.csv").write_text(FLEET)
    with osrm.stand_in(car) as car_url, osrm.stand_in(bike) as bike_url:
        day = cvrp.read("orders.csv", fleet="fleet.csv", roads=f"car:{car_url},bike:{bike_url}")
        solution = cvrp.Solution(day, [cvrp.Route([3], 1), cvrp.Route([1, 0, 2], 0)])
        cvrp.Result(status="ok", solution=solution).save("plan.geojson")
    features = json.loads(Path("plan.geojson").read_text())["features"]
    return [own["geometry"]["coordinates"] for own in features[:2]]


def test_each_route_asks_the_server_of_its_profile_for_its_own_places():
    lines(car := Roads(), bike := Roads())
    assert (car.routes, bike.routes) == ([[45, 45.01, 45, 45.02, 45]], [[45, 45.03]])


def test_a_server_that_fails_leaves_the_streets_of_other_profiles():
    with pytest.warns(UserWarning, match="straight lines"):
        _, van = lines(Roads(), Roads(has_routes=False))
    assert len(van) == 8  # The stand-in gives two points for each leg.
