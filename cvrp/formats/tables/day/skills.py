"""Which vehicles may serve an order: its needs, and the vehicle that it is pinned to."""

import re
from collections.abc import Sequence

from cvrp.errors import suggestion
from cvrp.formats.tables import cells
from cvrp.formats.tables.table import Table
from cvrp.formats.tables.words import folded


def take_flags(orders: Table, fleet: Table) -> None:
    """A column of yes and no, with the same header in both tables, is a skill."""
    theirs = {
        folded(own.title): own for own in fleet.columns if own in fleet.unused or not own.entries
    }
    for column in [] if orders.is_off("needs") else orders.columns:
        other = theirs.get(folded(column.title)) if column.title else None
        is_free = column in orders.unused or not column.entries
        if other and is_free and cells.flags([*column.entries, *other.entries]):
            orders.roles.setdefault("skill", []).append(column)
            fleet.roles.setdefault("skill", []).append(other)


def skills_of(table: Table, role: str) -> list[set[str]]:
    """The skills or the needs of each row, from cells such as ``cold; lift`` and from flags."""
    parts = (
        [] if text.casefold() == "n/a" else re.split(r"[,;|/+]", text)
        for text in table.one(role).texts
    )
    rows = [{folded(part).strip("[]{}'\" ") for part in own} - {"none", *cells.NO} for own in parts]
    for column in table.every("skill"):
        for own, text in zip(rows, column.texts, strict=True):
            own.update([folded(column.title)] * (text.casefold() in cells.YES))
    return rows


def require_no_needs(orders: Table) -> None:
    """Without a fleet, nothing says which vehicles have a skill or a name."""
    needs, pins = orders.one("needs"), orders.one("vehicle")
    for column in [needs] * any(skills_of(orders, "needs")) + [pins] * (len(pins.entries) > 1):
        raise orders.ask(
            f"{column} says which vehicle an order needs, so give a table of vehicles in fleet=; "
            "or set it aside, if every vehicle can serve every order",
            orders.part("other", column),
        )


def read_pins(
    orders: Table, fleet: Table, customers: Sequence[int]
) -> tuple[list[set[str]], list[set[str]]]:
    """The vehicle that each row of the orders is pinned to, and the labels of the fleet's rows."""
    pins, labels = ([set[str]() for _ in table.rows] for table in (orders, fleet))
    texts, names = orders.one("vehicle").texts, fleet.aliases()
    for k in (k for k in customers if not cells.NOTHING.fullmatch(texts[k])):
        pin = folded(texts[k])
        if not (rows := [row for row, own in enumerate(names) if pin in own]):
            hint = suggestion(pin, set().union(*names))
            raise orders.rows[k].error(f"the fleet has no vehicle '{texts[k]}'. {hint}")
        for own in (pins[k], *(labels[row] for row in rows)):
            own.add(pin)
    return pins, labels
