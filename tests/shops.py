"""A made-up day of deliveries around one town."""

import csv
from pathlib import Path

import numpy as np


def write_shops(count, path="shops.csv", first_name="Shop 1"):
    rng = np.random.default_rng(count)
    rows = [["name", "address", "phone", "lat", "lon", "weight (kg)", "service (min)"]]
    rows.append(["Depot", "1 Harbour Road", "", 45.4064, 11.8768, "", ""])
    for k in range(1, count + 1):
        lat, lon = np.round(rng.normal((45.42, 11.9), (0.11, 0.16)), 5)
        name = f"Shop {k}" if k > 1 else first_name
        load, minutes = rng.integers(20, 110), rng.choice([10, 15, 20, 30])
        rows.append([name, f"{k} Market Street", f"049 000 {k:04}", lat, lon, load, minutes])
    with Path(path).open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return path
