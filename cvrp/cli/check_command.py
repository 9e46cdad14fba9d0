"""``check``: score a solution, an edited plan or an output folder, and name what is wrong."""

import math
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from cvrp.check.names import place_names
from cvrp.check.solution import Solution
from cvrp.cli.arguments import split_paths, split_rules
from cvrp.cli.console import print_some
from cvrp.cli.summary import print_changes
from cvrp.errors import InputError, require_choice
from cvrp.formats.vrplib.solution import (
    read_solution,
    reload_places,
    routes_in,
    without_empty_trips,
)
from cvrp.instances.loading import Reference, load_with_remarks
from cvrp.instances.reading import SETTINGS, Reading
from cvrp.instances.sources import find_source, find_sources
from cvrp.model.instance import Instance
from cvrp.model.route import Route, places_of
from cvrp.notation.numbers import first_few, format_cost
from cvrp.pipeline.method import with_rules
from cvrp.replanning.changes import changes_of
from cvrp.replanning.day import Day, whole_day
from cvrp.replanning.edits import doubts_about, edited_solution, effect_of_edit, in_planners_words
from cvrp.replanning.plan_file import PlanFile, is_plan_file, read_plan
from cvrp.replanning.rest import Rest

_FOLDER_KEYS = ("output", "instance", "run_code")


def main(words: list[str]) -> int:
    ruled, others = split_rules(words)
    paths, options = split_paths(others, [*SETTINGS, *_FOLDER_KEYS], 2)
    if not (paths or ruled) and "output" in options and options.keys() <= set(_FOLDER_KEYS):
        return _check_folder(options)
    if len(paths) != 2 or options.keys() & _FOLDER_KEYS:
        raise InputError(
            "check takes an instance and a solution, or a whole output folder: "
            "check my.vrp my.sol, or check output=runs"
        )
    reading = Reading.from_text(options | {"start": paths[1]})
    instance, reference, remarks = load_with_remarks(find_source(paths[0]), reading)
    if ruled and ruled.rules:
        instance, reference = with_rules(instance, ruled.rules), Reference(reference.sha256)
    for remark in filter(None, [remarks.summary, *(f"warning: {d}" for d in remarks.doubts)]):
        print(remark, file=sys.stderr)
    if is_plan_file(path := Path(paths[1]).expanduser()):
        return _check_plan(instance, read_plan(paths[1], reading.encoding))
    stated = read_solution(path, needs_whole_day=True)
    solution, faults = _examine(instance, routes_in(instance, stated.routes))

    verdict = "infeasible" if faults else "feasible"
    line = f"{verdict}: cost {format_cost(solution.cost)}, vehicles {solution.vehicles}"
    if instance.prizes is not None or instance.unserved:
        line += f", left out {len(solution.unserved)}"
    if not faults and (gap := reference.gap(solution.cost)) is not None:
        line += f", gap {round(gap, 2) + 0.0:.2f}%"
        line += f" ({note})" if (note := reference.note(solution.vehicles)) else ""
    print(line)
    print_some([f"  {fault}" for fault in faults])
    unassigned = (places_of(route, instance.num_customers) for route in solution.routes)
    if instance.fleet and not solution.feasible and Solution(instance, unassigned).feasible:
        print("note: Route #k is taken as vehicle k; these routes would fit other vehicles")
    if len(instance.depots or ()) > 1 and faults:
        print("note: messages number the customers from 1; the file also counts the depots")
    if stated.cost is not None and not math.isclose(stated.cost, solution.cost, abs_tol=0.01):
        print(f"note: the file says Cost {format_cost(stated.cost)}; it may use another rounding=")
    return int(bool(faults))


def _check_plan(instance: Instance, plan: PlanFile) -> int:
    """Judge a stops file or a workbook; under ``now=``, as it would go on from then."""
    is_rest = isinstance(instance, Rest)
    given = (
        Solution(instance, instance.planned)
        if isinstance(instance, Rest)
        else edited_solution(instance, plan)
    )
    solution = whole_day(given)
    faults = solution.violations if is_rest else in_planners_words(given, given.violations)
    line = f"cost {format_cost(solution.cost)}, vehicles {solution.vehicles}"
    print(f"{'infeasible' if faults else 'feasible'}: {line}")
    print_some([f"  {fault}" for fault in faults])
    if solution.unserved and (instance.unserved or instance.prizes is not None):
        names = place_names(solution.instance)
        print(f"left out: {first_few([names[node] for node in solution.unserved])}")
    if isinstance(solution, Day):
        print_changes(changes_of(solution))
    else:
        notes = [effect_of_edit(solution, plan), *doubts_about(instance, plan)]
        print_some([f"note: {note}" for note in notes if note])
    return int(bool(faults))


def _check_folder(options: dict[str, str]) -> int:
    from cvrp.reproducing.rechecking import recheck

    others = find_sources(options["instance"]) if "instance" in options else []
    require_choice("run_code", runs_code := options.get("run_code", "false"), ("true", "false"))
    found = recheck(Path(options["output"]).expanduser(), others, runs_code == "true")
    total = found.confirmed + len(found.faults)
    print(f"{found.confirmed} of {total} stored solutions hold, with their costs and vehicles.")
    print_some([f"  {fault}" for fault in found.faults])
    if found.reported:
        print(f"{found.reported} reported costs have no routes, and cannot be checked.")
    if found.needing_code:
        print(
            f"{found.needing_code} solutions were not checked, as their rules are code in the "
            "folder. If you trust it, add run_code=true."
        )
    if found.unsolved:
        print(f"{found.unsolved} runs ended without a solution.")
    return int(bool(found.faults))


def _examine(instance: Instance, routes: Sequence[Sequence[int]]) -> tuple[Solution, list[str]]:
    """The solution without numbers that are no customers, and its faults by the file's routes."""
    places = {*range(1, instance.num_customers + 1), *reload_places(instance)}
    strangers = [
        f"route {number}: {visit} is not a customer; they are numbered 1 to "
        f"{instance.num_customers}, and routes leave out the depot"
        for number, route in enumerate(routes, 1)
        for visit in dict.fromkeys(route)
        if visit not in places
    ]
    routes = [
        Route(
            without_empty_trips(instance, [visit for visit in route if visit in places]),
            getattr(route, "vehicle_type", None),
        )
        for route in routes
    ]
    solution = Solution(instance, routes)
    # A Solution drops empty routes, and counts the others anew.
    numbers = [str(number) for number, route in enumerate(routes, 1) if route]
    return solution, strangers + [
        re.sub(r"(?<=^route )\d+", lambda own: numbers[int(own[0]) - 1], fault)
        for fault in solution.violations
    ]
