"""``check``: score a solution file, and name what is wrong with it."""

import math
from pathlib import Path

from cvrp.cli.arguments import split_words, typed
from cvrp.cli.summary import format_cost
from cvrp.data.loading import Reading, load
from cvrp.data.sources import find_source
from cvrp.errors import InputError
from cvrp.files.solution_file import read_solution
from cvrp.model.solution import Solution

_KEYS = ("rounding", "max_vehicles", "capacity")
_MOST_FAULTS = 100


def main(words: list[str]) -> int:
    # A path may hold '=', so only the known keys make a word an option.
    paths = [word for word in words if word.partition("=")[0] not in _KEYS]
    options = split_words([word for word in words if word not in paths] + paths[2:], _KEYS)
    if len(paths) != 2:
        raise InputError("check takes an instance and a solution: check my.vrp my.sol")
    reading = Reading(**{key: typed(value) for key, value in options.items()})
    instance, reference = load(find_source(paths[0]), reading)
    stated = read_solution(Path(paths[1]).expanduser())
    try:
        solution = Solution(instance, stated.routes)
    except InputError as error:
        print(f"infeasible\n  {error}")
        return 1

    verdict = "feasible" if solution.feasible else "infeasible"
    line = f"{verdict}: cost {format_cost(solution.cost)}, vehicles {solution.vehicles}"
    if solution.feasible and (gap := reference.gap(solution.cost)) is not None:
        line += f", gap {round(gap, 2) + 0.0:.2f}%"
        line += f" ({note})" if (note := reference.note(solution.vehicles)) else ""
    print(line)
    for fault in solution.violations[:_MOST_FAULTS]:
        print(f"  {fault}")
    if len(solution.violations) > _MOST_FAULTS:
        print(f"  and {len(solution.violations) - _MOST_FAULTS} more")
    if stated.cost is not None and not math.isclose(stated.cost, solution.cost, abs_tol=0.01):
        print(f"note: the file says Cost {format_cost(stated.cost)}; it may use another rounding=")
    return int(not solution.feasible)
