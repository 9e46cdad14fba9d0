"""One trial of ruin and recreate with uncompiled operators."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from cvrp.check.solution import Solution
from cvrp.errors import InputError, require_whole
from cvrp.formats.text import write_whole
from cvrp.notation.numbers import first_few
from cvrp.pipeline.method import by_kind
from cvrp.pipeline.operators import Acceptance, Order, Repair, Ruin
from cvrp.plan.pictures.maps import Png, removal_map
from cvrp.registry import load_plugin, prepared_operator
from cvrp.testing.checked_view import CheckedOperator

# The installed improver in which operators are tried.
SEARCH = "auto"


@dataclass(frozen=True)
class DryRun:
    """What one trial of :func:`dry_run` did. A notebook shows it as a picture.

    Attributes
    ----------
    centre : int
        The customer that the ruin was given.
    removed, order : tuple of int
        The removed customers in the order of their removal, and as the order sorted them.
    threshold : float
        The most that the trial was allowed to add to the cost.
    change : float
        What it added. This is infinite if a customer fitted nowhere.
    accepted : bool
        Whether the change is within the threshold.
    solution, start : Solution
        The routes after the trial, whether accepted or not, and before it.
    """

    centre: int
    removed: tuple[int, ...]
    order: tuple[int, ...]
    threshold: float
    change: float
    solution: Solution
    accepted: bool
    start: Solution = field(repr=False)

    def plot(self, path: str | os.PathLike[str] | None = None) -> bytes:
        """Draw the routes with the removed customers marked.

        Parameters
        ----------
        path
            A ``.png`` file to write the picture to, if any.

        Returns
        -------
        bytes
            The PNG image.

        Raises
        ------
        InputError
            If the path does not end in ``.png``.
        """
        if path is not None and Path(path).suffix.lower() != ".png":
            raise InputError(f"the picture is a PNG, so {path} must end in .png")
        title = (
            f"{len(self.removed)} removed around customer {self.centre}\n"
            f"change {self.change:+.6g}, threshold {self.threshold:.6g}: "
            f"{'accepted' if self.accepted else 'rejected'}"
        )
        start = self.start
        picture = Png(removal_map(start.instance, start.routes, self.order, self.centre, title))
        if path is not None:
            write_whole(Path(path).expanduser(), picture)
        return picture

    def _repr_png_(self) -> bytes:
        return bytes(self.plot())


def dry_run(
    solution: Solution,
    *,
    ruin: str | Ruin | type[Ruin] | Sequence[str | Ruin | type[Ruin]] | None = None,
    order: str | Order | type[Order] | None = None,
    repair: str | Repair | type[Repair] | None = None,
    acceptance: str | Acceptance | type[Acceptance] | None = None,
    centre: int | None = None,
    seed: int = 0,
) -> DryRun:
    """Make one trial with uncompiled operators, so that ``print`` and a debugger work in them.

    Unlike in a search, no route may break a limit. The operators are copied and prepared first,
    and an exception in one has its usual traceback.

    Parameters
    ----------
    solution
        The feasible solution to start from, such as ``cvrp.solve(instance).solution``.
    ruin, order, repair, acceptance
        Operators, as for :func:`cvrp.solve`. Of several ruins, one is drawn.
    centre
        The customer to give to the ruin. By default, one is drawn.
    seed
        The seed of the random numbers.

    Returns
    -------
    DryRun
        The removed customers, their order, the change in cost and the new routes.

    Raises
    ------
    InputError
        If the solution is infeasible, or an operator does not support the instance or passes a
        value of the wrong type.
    """
    _require_start(solution)
    require_whole("seed", seed, least=0)
    if centre is not None:
        require_whole("centre", centre, least=1)
    chosen = {"ruin": ruin, "order": order, "repair": repair, "acceptance": acceptance}
    search = load_plugin("improver", SEARCH)().with_operators(_operators(chosen, solution))
    found = search.dry_run(solution, centre, np.random.default_rng(seed))
    change, threshold = float(found["change"]), found["threshold"]
    return DryRun(
        centre=int(found["centre"]),
        removed=tuple(found["removed"]),
        order=tuple(found["order"]),
        threshold=threshold,
        change=change,
        solution=Solution(solution.instance, found["routes"]),
        accepted=change <= threshold and change < np.inf,
        start=solution,
    )


def _require_start(solution: Solution) -> None:
    if not isinstance(solution, Solution):
        raise InputError("dry_run() takes a Solution, such as cvrp.solve(instance).solution")
    if faults := (*solution._visit_faults, *solution._route_faults):
        raise InputError(f"a dry run needs feasible routes, but {first_few(faults)}")
    if solution.instance.num_customers < 2:
        raise InputError("a dry run needs at least two customers")


def _operators(chosen: dict[str, Any], solution: Solution) -> dict[str, dict[str, Any]]:
    from cvrp.config.draft import replacements

    built = [(stage, stage.build()) for own in replacements(chosen).values() for stage in own]
    for stage, operator in built:
        if hasattr(operator, "unsupported") and (why := operator.unsupported(solution.instance)):
            raise InputError(f"{stage}: {why}")
        if hasattr(operator, "warm_up"):
            operator.warm_up()
    ready = ((s, prepared_operator(s.kind, own, solution.instance)) for s, own in built)
    return by_kind((stage, CheckedOperator(str(stage), operator)) for stage, operator in ready)
