"""``check``: score a solution file, and name what is wrong with it."""

import math
import re
import sys
from pathlib import Path

from cvrp.cli.arguments import split_words
from cvrp.cli.summary import format_cost
from cvrp.data.loading import load_with_remarks
from cvrp.data.reading import SETTINGS, Reading
from cvrp.data.sources import find_source
from cvrp.errors import InputError
from cvrp.files.solution_file import read_solution
from cvrp.model.instance import Instance
from cvrp.model.solution import Solution

_MOST_FAULTS = 100


def main(words: list[str]) -> int:
    # A path may hold '=', so only the known keys make a word an option.
    paths = [word for word in words if word.partition("=")[0] not in SETTINGS]
    options = split_words([word for word in words if word not in paths] + paths[2:], SETTINGS)
    if len(paths) != 2:
        raise InputError("check takes an instance and a solution: check my.vrp my.sol")
    reading = Reading.from_text(options)
    instance, reference, remarks = load_with_remarks(find_source(paths[0]), reading)
    for remark in filter(None, [remarks.summary, *(f"warning: {d}" for d in remarks.doubts)]):
        print(remark, file=sys.stderr)
    stated = read_solution(Path(paths[1]).expanduser())
    solution, faults = _examine(instance, stated.routes)

    verdict = "infeasible" if faults else "feasible"
    line = f"{verdict}: cost {format_cost(solution.cost)}, vehicles {solution.vehicles}"
    if not faults and (gap := reference.gap(solution.cost)) is not None:
        line += f", gap {round(gap, 2) + 0.0:.2f}%"
        line += f" ({note})" if (note := reference.note(solution.vehicles)) else ""
    print(line)
    for fault in faults[:_MOST_FAULTS]:
        print(f"  {fault}")
    if len(faults) > _MOST_FAULTS:
        print(f"  and {len(faults) - _MOST_FAULTS} more")
    if stated.cost is not None and not math.isclose(stated.cost, solution.cost, abs_tol=0.01):
        print(f"note: the file says Cost {format_cost(stated.cost)}; it may use another rounding=")
    return int(bool(faults))


def _examine(instance: Instance, routes: list[list[int]]) -> tuple[Solution, list[str]]:
    """The solution without numbers that are no customers, and its faults by the file's routes."""
    customers = range(1, instance.num_customers + 1)
    strangers = [
        f"route {number}: {visit} is not a customer; they are numbered 1 to {len(customers)}, "
        "and routes leave out the depot"
        for number, route in enumerate(routes, 1)
        for visit in dict.fromkeys(route)
        if visit not in customers
    ]
    routes = [[visit for visit in route if visit in customers] for route in routes]
    solution = Solution(instance, routes)
    # A Solution drops empty routes, and counts the others anew.
    numbers = [str(number) for number, route in enumerate(routes, 1) if route]
    return solution, strangers + [
        re.sub(r"(?<=^route )\d+", lambda own: numbers[int(own[0]) - 1], fault)
        for fault in solution.violations
    ]
