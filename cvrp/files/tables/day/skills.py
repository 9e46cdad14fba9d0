"""Which vehicles may serve an order: its needs, and the vehicle or depot that it is pinned to."""

from collections.abc import Sequence

from cvrp.errors import suggestion
from cvrp.files.tables.day.fleet import Fleet, split_skills
from cvrp.files.tables.matrices.labels import folded
from cvrp.files.tables.table import NO, YES, Table
from cvrp.model.servable import PINNED


def read_needs(orders: Table, fleet: Fleet, customers: Sequence[int]) -> list[set[str]]:
    """The needs of each row of the orders. The fleet gains the skills that flags and pins imply."""
    needs = [split_skills(text) for text in orders.texts(orders.take("needs"))]
    _add_flags(orders, fleet, needs)
    pins = orders.texts(orders.take("vehicle"))
    own = [
        {folded(name), folded(kind)} for name, kind in zip(fleet.names, fleet.kinds, strict=True)
    ]
    for k in (k for k in customers if pins[k] not in ("", "-", "any")):
        if not (rows := [row for row, names in enumerate(own) if folded(pins[k]) in names]):
            hint = suggestion(pins[k], filter(None, [*fleet.names, *fleet.kinds]))
            raise orders.rows[k].error(f"the fleet has no vehicle '{pins[k]}'. {hint}")
        for skills in (needs[k], *(fleet.skills[row] for row in rows)):
            skills.add(PINNED + folded(pins[k]))
    return needs


def _add_flags(orders: Table, fleet: Fleet, needs: list[set[str]]) -> None:
    """A column of yes and no, with the same header in both tables, is a skill."""
    theirs = {folded(fleet.table.title(k)): k for k in fleet.table.undecided}
    for column in [] if "needs" in orders.header.off else orders.undecided:
        if (name := folded(orders.title(column))) not in theirs:
            continue
        sides = [(orders, column, needs), (fleet.table, theirs[name], fleet.skills)]
        if all({*map(str.casefold, table.texts(k))} <= YES | NO for table, k, _ in sides):
            for table, k, skills in sides:
                table.used[k] = "skill"
                for text, own in zip(table.texts(k), skills, strict=True):
                    own.update([name] * (text.casefold() in YES))
