"""Solutions in CVRPLIB's form: ``Route #1: 3 1 2`` lines, then ``Cost 30``."""

import re
from pathlib import Path
from typing import NamedTuple

from cvrp.errors import InputError
from cvrp.files.text import decode, read_bytes, unpack
from cvrp.model.arrays import plain
from cvrp.model.solution import Solution

_ROUTE = re.compile(r"\s*route\s*#?\s*\d*\s*:(.*)", re.IGNORECASE)
_COST = re.compile(r"\s*cost\s*:?\s*(\d+(?:\.\d*)?(?:e[-+]?\d+)?)\s*$", re.IGNORECASE)


class SolutionFile(NamedTuple):
    """What a file says, unchecked."""

    routes: list[list[int]]
    cost: float | None


def read_solution(path: Path) -> SolutionFile:
    """Read a ``.sol`` file. Lines that are neither a route nor the cost are passed over."""
    content = read_bytes(path)
    try:
        return parse_solution(decode(unpack(content)))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def parse_solution(text: str) -> SolutionFile:
    routes, cost = [], None
    for number, line in enumerate(text.split("\n"), 1):
        if route := _ROUTE.match(line):
            try:
                routes.append([int(word) for word in route[1].replace(",", " ").split()])
            except ValueError:
                raise InputError(f"line {number}: a route holds only customer numbers") from None
        elif stated := _COST.match(line):
            cost = float(stated[1])
    if not routes and cost != 0:
        raise InputError("no routes found; a solution has lines such as 'Route #1: 3 1 2'")
    return SolutionFile(routes, cost)


def format_solution(solution: Solution) -> str:
    """The text of a ``.sol`` file."""
    routes = enumerate(solution.routes, 1)
    lines = [f"Route #{number}: {' '.join(map(str, route))}" for number, route in routes]
    return "\n".join([*lines, f"Cost {plain(round(solution.cost, 9))}\n"])
