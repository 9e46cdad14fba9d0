"""The loads of the orders, each matched with its capacity by unit or by name."""

import re
from typing import Any, NamedTuple

import numpy as np

from cvrp.errors import InputError
from cvrp.formats.tables import cells, quantities
from cvrp.formats.tables.meanings import has_word, header_words, understood, unknown_words
from cvrp.formats.tables.roles import LOADS, ORDERS
from cvrp.formats.tables.table import Column, Table
from cvrp.formats.tables.units import COUNTED, LOAD_UNITS, load_unit_in
from cvrp.formats.tables.unused.concern import is_information
from cvrp.notation.numbers import plain

_MEASURES = {
    "weight": "weight, wt, wgt, wght, mass, payload, nutzlast, peso, poids, gewicht",
    "volume": "volume, vol, cube, volumen",
}
_WITH_UNIT = re.compile(r"(\d+(?:\.\d+)?(?:e\d+)?) ?([^\W\d]\w*)?")


class Capacity(NamedTuple):
    """One kind of capacity: how it is headed, and its size for all vehicles or for each.

    ``column`` is its column in the fleet's table, or None if ``capacity=`` gives it.
    """

    title: str
    sizes: Any
    column: Column | None = None

    def __str__(self) -> str:
        return (
            f"the fleet's {self.column}"
            if self.column
            else f"capacity={plain(self.sizes)}{self.title}"
        )


class Load(NamedTuple):
    """One kind of load, with its capacity in the same unit. Without a column, a stop counts 1."""

    column: Column | None
    capacity: Capacity | None
    pickup: Column | None = None


def given_capacities(value: Any) -> list[Capacity]:
    """Read ``capacity=``: a number, one with a unit such as ``1200kg``, or a list of those."""
    if value is None or (np.ndim(value) == 0 and not isinstance(value, str)):
        return [] if value is None else [Capacity("", value)]
    parts = value.strip("[]").split(",") if isinstance(value, str) else map(str, value)
    found = [_WITH_UNIT.fullmatch(part.strip()) for part in parts]
    if not found or not all(own and 0 < float(own[1]) < np.inf for own in found):
        raise InputError(
            f"capacity must be a number above 0, or be like 1200kg or [1200kg,8m3], not {value!r}"
        )
    return [Capacity(own[2] or "", plain(float(own[1]))) for own in found if own]


def take_named_loads(orders: Table, fleet: Table) -> None:
    """A word that is not known names a load if ``capacity (bins)`` limits a column ``bins``.

    Numbers under the same unknown header in both tables are offered as a load and its capacity.
    """
    for capacity in (own for own in _numeric(fleet) if unknown_words(own.title)):
        own = {*header_words(capacity.title)} - {"capacity"}
        for load in (one for one in _numeric(orders) if {*header_words(one.title)} == own):
            if has_word(capacity.title, "capacity"):
                orders.roles.setdefault("demand", []).append(load)
                fleet.roles.setdefault("capacity", []).append(capacity)
            elif not is_information(load):
                raise orders.ask(
                    f"{load} is also in the fleet, so it could be a load with its capacity",
                    f"{orders.part('demand', load)},{fleet.part('capacity', capacity)}",
                    "rest:other",
                )


def all_capacities(fleet: Table | None, key: Any, doubts: list[str]) -> list[Capacity]:
    """The fleet's capacities, with what they leave out taken from ``capacity=``."""
    own = [
        Capacity(quantities.with_unit(column), quantities.amounts(fleet, column), column)
        for column in (fleet.every("capacity") if fleet else ())
        if fleet
    ]
    merged = [*own]
    for given in given_capacities(key):
        alike = [k for k, one in enumerate(own) if _kinds(one.title) & _kinds(given.title)]
        if not (alike := alike or [0] * (bool(own) and not given.title)):
            merged.append(given)
            continue
        one = own[alike[0]]
        size = given.sizes * _ratio(given.title, one.title)
        merged[alike[0]] = one._replace(sizes=np.nan_to_num(one.sizes, nan=size))
        if not np.isnan(one.sizes).any():
            doubts.append(f"{given} is unused, as each vehicle has a capacity of its own")
    return merged


def _kinds(title: str) -> set[str]:
    """What a header says of its load, such as ``weight``, in words that can be compared."""
    own = {kind for kind, words in _MEASURES.items() if has_word(title, words)}
    own |= {name for word, name in COUNTED.items() if has_word(title, word)}
    own |= {LOAD_UNITS[unit][0] for unit in [load_unit_in(title)] if unit}
    return own or unknown_words(title)


def _ratio(title: str, other: str) -> float:
    """How many of the other header's unit make one of this header's; 1 if either has none."""
    units = [LOAD_UNITS.get(load_unit_in(own)) for own in (title, other)]
    return units[0][1] / units[1][1] if units[0] and units[1] else 1


def _kinds_of(column: Column) -> set[str]:
    return _kinds(quantities.with_unit(column))


def _differ(column: Column, capacity: Capacity) -> bool:
    known = {*_MEASURES, *COUNTED.values()} - {"units"}
    own, theirs = _kinds_of(column) & known, _kinds(capacity.title) & known
    return bool(own and theirs and not own & theirs)


def _are_alike(column: Column, capacity: Capacity) -> bool:
    return bool(_kinds_of(column) & _kinds(capacity.title))


def match_loads(orders: Table, capacities: list[Capacity]) -> list[Load]:
    """The load that each capacity limits. The other columns of loads lose their role."""
    columns, pairs = orders.every("demand"), _pairs(orders, capacities)
    if columns and capacities and not pairs:
        raise orders.header.row.error(
            f"{columns[0]} and {capacities[0]} measure different things; give each load a capacity "
            "in its own unit"
        )
    if not pairs and capacities and not _kinds(capacities[0].title):
        pairs[0] = None
    loads = [Load(own, _in_unit_of(orders, own, capacities[k])) for k, own in sorted(pairs.items())]
    loads.sort(key=lambda own: own.column.number or 0 if own.column else np.inf)
    loads = loads or [Load(columns[0] if columns else None, None)]
    orders.roles["demand"] = [own.column for own in loads if own.column]
    orders.dismissed += (unlimited := [own for own in columns if own not in orders.every("demand")])
    orders.notes += [f"no capacity limits {own}" for own in unlimited]
    orders.notes += [
        f"no load is limited by {c}" for k, c in enumerate(capacities) if k not in pairs
    ]
    _require_no_rivals(orders, loads)
    return _with_pickups(orders, loads)


def _pairs(orders: Table, capacities: list[Capacity]) -> dict[int, Column | None]:
    """The column for the index of each capacity that has one."""
    pairs: dict[int, Column | None] = {}

    def left() -> list[tuple[int, Capacity]]:
        return [(k, own) for k, own in enumerate(capacities) if k not in pairs]

    def spare() -> list[Column]:
        return [own for own in orders.every("demand") if own not in pairs.values()]

    for k, capacity in left():
        if alike := [own for own in spare() if own.is_chosen and _are_alike(own, capacity)]:
            pairs[k] = alike[0]
    # Any other column of columns= goes first to a capacity for which no header speaks.
    for column in (own for own in spare() if own.is_chosen):
        fitting = [(k, own) for k, own in left() if not _differ(column, own)]
        fitting.sort(key=lambda own: any(_are_alike(other, own[1]) for other in spare()))
        pairs |= {k: column for k, _ in fitting[:1]}
    for k, capacity in left():
        if alike := [own for own in spare() if _are_alike(own, capacity)]:
            pairs[k] = _only(orders, capacity, alike)
    for k, capacity in left():
        if found := _remaining(orders, capacity, spare(), is_single=len(capacities) == 1):
            pairs[k] = found
    return pairs


def _only(orders: Table, capacity: Capacity, rivals: list[Column]) -> Column:
    if len(rivals) > 1:
        raise orders.ask(
            f"both {rivals[0]} and {rivals[1]} could be the load for {capacity}; for a capacity "
            "for each, give units, as in capacity=[1200kg,8m3]",
            orders.part("demand", rivals[0]),
        )
    return rivals[0]


def _remaining(
    orders: Table, capacity: Capacity, spare: list[Column], is_single: bool
) -> Column | None:
    """The load of a capacity that shares no unit or word with any."""
    spare = [own for own in spare if not _differ(own, capacity)]
    demands = [own for own in spare if any(not m.rank for m in understood(own.stated, ORDERS))]
    others = [
        own
        for own in _numeric(orders)
        if not _differ(own, capacity) and not orders.is_off("demand")
    ]
    hinted = [own for own in others if has_word(own.title, f"{LOADS}, demand, amount, size")]
    unknown = [own for own in others if not is_information(own) and not _numbers_rows(own)]
    # Beside a capacity in kg, a mere "quantity" is no likelier than a header that is not known.
    rivals = [own for own in unknown if own in hinted or _kinds(capacity.title)]
    if spare and is_single:
        return _only(orders, capacity, demands or spare + rivals)
    for column in (demands or spare or hinted or unknown)[:1]:
        raise orders.ask(
            f"{column} could be the load that {capacity} limits; if there is none, say demand:none",
            orders.part("demand", column),
        )
    return None


def _numeric(table: Table) -> list[Column]:
    """The columns of numbers that have no role, and may be asked about."""
    return [own for own in table.unused if cells.numbers(own.entries) and not table.answer("rest")]


def _numbers_rows(column: Column) -> bool:
    return column.number == 0 and len({*column.texts}) == len(column.texts) > 2


def _require_no_rivals(orders: Table, loads: list[Load]) -> None:
    """A column with the unit or the unknown name of a load may be more of it, or its pickups."""
    limited = set().union(*(_kinds_of(own.column) for own in loads if own.column))
    for column in (own for own in _numeric(orders) if not is_information(own)):
        has_unit = (
            load_unit_in(quantities.with_unit(column)) or unknown_words(column.title) & limited
        )
        if has_unit and _kinds_of(column) & limited:
            raise orders.ask(
                f"{column} could be a second load; if it goes back to the depot, say "
                f"{orders.part('pickup', column)}",
                orders.part("other", column),
            )


def _in_unit_of(orders: Table, column: Column | None, capacity: Capacity) -> Capacity:
    title = quantities.with_unit(column) if column else ""
    if (ratio := _ratio(capacity.title, title)) == 1:
        return capacity
    orders.notes.append(
        f"{capacity} is converted from {load_unit_in(capacity.title)} to {load_unit_in(title)}"
    )
    return Capacity(load_unit_in(title), np.round(capacity.sizes * ratio, 3), capacity.column)


def _with_pickups(orders: Table, loads: list[Load]) -> list[Load]:
    titles = [quantities.with_unit(own.column) if own.column else "" for own in loads]
    for column in orders.every("pickup"):
        title = quantities.with_unit(column)
        fitting = [k for k, own in enumerate(titles) if _kinds(title) & _kinds(own)]
        is_any = column.is_chosen or not (_kinds(title) and _kinds(titles[0]))
        fitting = fitting or [0] * (len(loads) == 1 and is_any)
        if len(fitting) != 1 or loads[fitting[0]].pickup or _ratio(title, titles[fitting[0]]) != 1:
            raise orders.ask(
                f"the pickups in {column} belong to no one kind of load; give them that load's "
                "unit in their header",
                orders.part("other", column),
            )
        loads[fitting[0]] = loads[fitting[0]]._replace(pickup=column)
    return loads


def read_loads(orders: Table, loads: list[Load]) -> tuple[np.ndarray, np.ndarray]:
    """The deliveries and the pickups, with a column for each load. An empty delivery is NaN."""
    deliveries, pickups = np.zeros((2, len(orders.rows), len(loads)))
    for kind, load in enumerate(loads):
        deliveries[:, kind] = (
            quantities.numbers(orders, load.column) if load.column else not load.pickup
        )
        if load.pickup:
            pickups[:, kind] = np.nan_to_num(quantities.amounts(orders, load.pickup))
    deliveries[np.isnan(deliveries) & pickups.any(axis=1, keepdims=True)] = 0
    return deliveries, pickups


def pickup_rows(orders: Table, is_order: np.ndarray, paired: list[int]) -> np.ndarray:
    """A mask of the rows whose type says that their load goes back to the depot.

    A day of only pickups has the routes of a delivery day, and is planned as one.
    """
    is_pickup = np.zeros(len(orders.rows), bool)
    for column in [] if orders.is_off("pickup") else orders.every("type"):
        words = set(filter(cells.PICKUP.fullmatch, column.entries))
        is_pickup |= np.array([text in words for text in column.texts]) & is_order
    is_pickup[paired] = False
    if is_pickup.any() and is_pickup[is_order].all():
        orders.notes.append("every order is a pickup, so each vehicle starts empty and fills up")
        is_pickup[:] = False
    return is_pickup
