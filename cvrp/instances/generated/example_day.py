"""An invented day of orders, vehicles and depots, as a dispatcher would have it."""

import csv
import io
import math
from pathlib import Path
from typing import Any

import numpy as np

from cvrp.errors import require_whole
from cvrp.formats.workbook import format_workbook

Rows = list[list[Any]]

_MIDDLE, _REACH = (45.41, 11.88), (0.10, 0.14)
_DEPOTS = (("North", 45.455, 11.85), ("South", 45.365, 11.92))
_SHOPS = ("Bakery", "Grocer", "Pharmacy", "Café", "Florist", "Butcher", "Kiosk", "Hotel")
_STREETS = ("Mill", "Station", "Market", "Canal", "Garden", "Bridge", "School")
_WINDOWS = ("08:00-10:00", "08:00-12:00", "09:00-13:00", "11:00-14:00", "13:00-16:00", "")


def example_day(customers: int = 60, seed: int = 0) -> dict[str, Rows]:
    """The tables ``Orders``, ``Fleet`` and ``Depots``, each with its header as the first row."""
    require_whole("customers", customers, least=1)
    require_whole("seed", seed, least=0)
    rng = np.random.RandomState(np.random.PCG64(seed))
    towns = rng.uniform(-0.75, 0.75, (8, 2))
    offsets = (towns[rng.randint(8, size=customers)] + rng.normal(0, 0.16, (customers, 2))).clip(
        -1, 1
    )
    orders: Rows = [
        [
            "name",
            "address",
            "lat",
            "lon",
            "weight (kg)",
            "volume (m3)",
            "service (min)",
            "window",
            "needs",
        ]
    ]
    for number, point in enumerate((_MIDDLE + offsets * _REACH).round(5).tolist(), 1):
        shop, weight = _SHOPS[rng.randint(len(_SHOPS))], 10 * rng.randint(2, 20)
        address = f"{rng.randint(1, 90)} {_STREETS[rng.randint(len(_STREETS))]} Street"
        volume, window = (
            round(weight * rng.uniform(0.003, 0.012), 1),
            _WINDOWS[rng.randint(len(_WINDOWS))],
        )
        service, needs = 5 * rng.randint(1, 4), "cold" * (shop == "Butcher")
        orders.append([f"{shop} {number}", address, *point, weight, volume, service, window, needs])
    vans, trucks = math.ceil(customers / 15), math.ceil(customers / 50)
    costs = ["fixed cost", "cost per km", "cost per hour"]
    return {
        "Orders": orders,
        "Fleet": [
            ["name", "count", "capacity (kg)", "capacity (m3)", *costs, "depot", "shift", "skills"],
            ["Van", vans, 1200, 9, 30, 0.4, 24, "North", "8h", ""],
            ["Cooled van", trucks + 1, 1000, 7, 40, 0.5, 24, "South", "8h", "cold"],
            ["Truck", trucks, 3000, 20, 60, 0.7, 28, "South", "8h", ""],
        ],
        "Depots": [
            ["name", "lat", "lon", "opens", "closes", "loading (min)"],
            *([*depot, "07:00", "18:00", 20] for depot in _DEPOTS),
        ],
    }


def day_files(path: Path, tables: dict[str, Rows]) -> dict[Path, bytes]:
    """One workbook; or for a path that ends in ``.csv``, a file for each table."""
    if path.suffix.lower() == ".xlsx":
        return {path: format_workbook(tables)}
    files = {}
    for title, rows in tables.items():
        csv.writer(text := io.StringIO(), lineterminator="\n").writerows(rows)
        own = path if title == "Orders" else path.with_suffix(f".{title.lower()}.csv")
        files[own] = text.getvalue().encode("utf-8-sig")
    return files
