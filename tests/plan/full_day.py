"""An invented day with every feature that a plan shows, and routes for it.

Coordinates are kilometres. The van drives 60 km/h, so a kilometre takes it a minute.
"""

import numpy as np

import cvrp
from cvrp.model.details import Details

MILL = "=Mill <b>& Sons"
# The name, x, y, kilograms, crates and windows of each node.
NODES = [
    ("Central depot", 0, 0, 0, 0, None),
    ("Bakery Rossi", 12, 16, 300, 6, "08:00-09:00"),
    ("Hotel Belvedere", 12, 46, 250.5, 4, "07:00-08:00; 09:30-12:00"),
    ("Hotel kitchen", 12, 46, 100, 2, None),
    ("Dairy farm", 42, 46, 0, 0, None),
    ("Cheese shop", 42, 6, 400, 8, None),
    (MILL, 60, -40, 500, 9, "09:00-11:00; 13:00-18:00"),
    ("Bianchi, locker", 30, -40, 20, 1, None),
    ("Bianchi, home", 18, -52, 20, 1, "17:00-19:00"),
    ("Pharmacy", -10, 6, 0, 0, "14:00-15:00"),
    ("Clinic", -16, 14, 5, 1, None),
    ("Bookshop", -24, 8, 10, 1, None),
    ("School", -15, -20, 600, 10, "07:00-08:00"),
    ("Canteen", -35, -20, 150, 3, None),
    ("Quarry", -40, 40, 5000, 1, None),
]
HUB = len(NODES)


def full_day(**changes):
    """The van makes two trips, the truck has no end, and the bike has neither start nor end."""
    names, xs, ys, kilograms, crates, windows = zip(*NODES, strict=True)

    def at(values, blank=None):
        return [values.get(node, blank) for node in range(len(NODES))]

    lunch = cvrp.Break(45, ("11:45", "13:00"))
    van = {"hours": ("8:00", "18:00"), "trips": 2, "reload_at": "South hub", "max_driving": "6h"}
    bike = {"speed": 20, "open_start": True, "open_end": True}
    fleet = [
        cvrp.VehicleType("van", 1, (800, 15), breaks=lunch, **van),
        cvrp.VehicleType("truck", 1, (2000, 30), breaks=lunch, open_end=True),
        cvrp.VehicleType("bike", 1, (40, 3), hours=("11:00", "18:00"), breaks=lunch, **bike),
    ]
    addresses = ["", *(f"{node} Market Street" for node in range(1, len(NODES)))]
    options = {
        "name": "Tuesday",
        "names": names,
        "speed": 60,
        "service": 10,
        "windows": windows,
        "fleet": fleet,
        "depots": [cvrp.Depot(names[0], ("6:00", "20:00"), 20), cvrp.Depot("South hub", None, 15)],
        "pairs": [(4, 5), (9, 10)],
        "pickups": at({2: (30, 3)}, (0, 0)),
        "groups": at({7: "Bianchi", 8: "Bianchi"}),
        "priorities": at({1: 5, 14: 2}),
        "releases": at({6: "13:00"}),
        "setup": at({2: 8, 3: 8}, 0),
        "unserved": "allow",
        "details": Details([("address", addresses)], (), "kg", [("crates", "")], "km"),
    }
    points, demands = np.c_[[*xs, 60], [*ys, -18]], np.c_[kilograms, crates]
    instance = cvrp.Instance.from_coordinates(points, demands, **options | changes)
    routes = [[1, 2, 3, 4, 5, HUB, 6, 7], [12, 13], [9, 10, 11]]
    return cvrp.Solution(instance, map(cvrp.Route, routes, range(3)))
