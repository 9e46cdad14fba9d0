"""Instances for tests: one small enough to solve by hand, and random ones."""

import io

import numpy as np
import openpyxl
from hypothesis import strategies as st

from cvrp import Instance

# Two pairs of customers on rays from the depot. The best routes, [1, 2] and [3, 4], cost 20 + 26.
RAYS = """\
NAME : rays
TYPE : CVRP
DIMENSION : 5
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 3 4
3 6 8
4 -5 0
5 -13 0
DEMAND_SECTION
1 0
2 4
3 6
4 5
5 5
DEPOT_SECTION
1
-1
EOF
"""
ORDERS = "name,x,y,demand\nDepot,0,0,0\nCaffè,3,4,4\nB,6,8,6\nC,-5,0,5\nD,-13,0,5\n"


def workbook(**sheets):
    """The bytes of an xlsx file with the given rows on each sheet."""
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def rays(**options):
    points = [(0, 0), (3, 4), (6, 8), (-5, 0), (-13, 0)]
    return Instance.from_coordinates(points, [0, 4, 6, 5, 5], 10, **options)


KINDS = ("grid", "plane", "matrix", "one-way")


def random_instance(seed, customers, kind="plane", limited=False, **options):
    """``grid`` is full of ties; ``matrix`` and ``one-way`` break the triangle inequality."""
    rng = np.random.default_rng(seed)
    nodes = customers + 1
    demands = np.r_[0, rng.integers(0, 10, customers)]
    capacity = int(rng.integers(9, 45))
    if kind in ("grid", "plane"):
        points = rng.integers(0, 8, (nodes, 2)) if kind == "grid" else rng.random((nodes, 2)) * 100
        given = {"coordinates": points, "metric": "EUC_2D" if kind == "grid" else "EXACT_2D"}
    else:
        matrix = rng.integers(0, 30, (nodes, nodes))
        given = {"matrix": matrix + matrix.T if kind == "matrix" else matrix, "metric": "EXPLICIT"}
    instance = Instance(demands=demands, capacity=capacity, **given, **options)
    if not limited:
        return instance
    alone = max(instance.distance(0, c) + instance.distance(c, 0) for c in range(nodes))
    limit = {"max_length": (alone + 2) * rng.choice([1, 1.25, 2]), "service_times": 2}
    return Instance(demands=demands, capacity=capacity, **given, **limit, **options)


def instances(least=0, most=20, kinds=KINDS, limits=(False, True)):
    seeds, sizes = st.integers(0, 10**6), st.integers(least, most)
    return st.builds(random_instance, seeds, sizes, st.sampled_from(kinds), st.sampled_from(limits))


def villages(**options):
    """2,100 customers in 70 dense groups, which ``auto`` contracts."""
    rng = np.random.RandomState(0)
    homes = np.repeat(rng.randint(0, 20_000, (70, 2)), 30, axis=0) + rng.randint(0, 60, (2100, 2))
    demands = np.r_[0, rng.randint(1, 4, 2100)]
    return Instance.from_coordinates(np.r_[[(10_000, 0)], homes], demands, 150, **options)
