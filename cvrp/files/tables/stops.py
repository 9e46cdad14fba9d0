"""Routes as a table of stops, under the user's own names."""

import csv
import io

from cvrp.files.results_table import spreadsheet_cell
from cvrp.model.arrays import plain
from cvrp.model.solution import Solution


def format_stops(solution: Solution) -> str:
    """A row for each stop, from the depot and back to it. Empty for an instance without names."""
    instance, text = solution.instance, io.StringIO()
    if instance.names is None:
        return ""
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["route", "stop", "name", "demand", "load", "distance"])
    demands = instance.demands.tolist()
    for number, route in enumerate(solution.routes, 1):
        load, distance, previous = 0.0, 0.0, 0
        for stop, node in enumerate([0, *route, 0]):
            load += demands[node]
            distance += instance.distance(previous, node)
            sums = (plain(float(f"{value:.15g}")) for value in (load, round(distance, 9)))
            name = spreadsheet_cell(instance.names[node])
            writer.writerow([number, stop, name, plain(demands[node]), *sums])
            previous = node
    # Excel reads accents as UTF-8 only after a byte-order mark.
    return text.getvalue() if text.getvalue().isascii() else "\ufeff" + text.getvalue()
