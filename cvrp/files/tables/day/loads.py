"""The loads of the orders, each matched with its capacity by unit or by name."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from cvrp.errors import InputError
from cvrp.files.tables.day import remarks
from cvrp.files.tables.spellings import CHOSEN, all_words, could_be_load
from cvrp.files.tables.table import Table
from cvrp.files.tables.units import LOAD_UNITS, load_unit_in
from cvrp.model.arrays import plain
from cvrp.model.durations import UNITS

_KINDS = {
    "weight": "weight wt wts wgt wght w mass payload peso poids gewicht",
    "volume": "volume vol v cube volumen",
    "pallet": "pallet pallets plt plts paletten",
    "stop": "stop stops order orders drops visits tasks jobs deliveries",
}
_KIND_OF = {word: kind for kind, own in _KINDS.items() for word in own.split()}
_KIND_OF |= {word: kind for word, (kind, _) in LOAD_UNITS.items()}
_FILLER = re.compile(
    r"capac\w*|cap|kapazitat|max|maximum|limit|vehicle|truck|total|in|of|per|no|number|num|load"
    r"|demand|pick|up|pickups?|backhauls?|delivery"
)
_WITH_UNIT = re.compile(r"(\d+(?:\.\d+)?(?:e\d+)?) ?([^\W\d]\w*)?")
_PICKUP_HEADER = re.compile(r"\b(pick ?ups?|backhauls?)\b")
_PICKUP_DETAIL = re.compile(
    r"\b(id|code|zip|postcode|address|phone|date|point|location|time|start|end|lat|lon|lng|x|y)\b"
)
# Entries that say which way an order goes.
_PICKUP = re.compile(
    r"pick[ _-]?ups?|collect(ion)?|backhaul|return|abholung|ritiro|recogida|enl[eè]vement", re.I
)
_DROP = re.compile(r"deliver(y|ies)?|drop([ _-]?off)?|linehaul|lieferung|consegna|entrega", re.I)


class Capacity(NamedTuple):
    """One kind of capacity: how it is headed, and its size for all vehicles or for each.

    ``column`` is its column in the fleet's table, or None if ``capacity=`` gives it.
    """

    title: str
    sizes: Any
    column: int | None = None

    @property
    def shown(self) -> str:
        given = f"capacity={plain(self.sizes)}{self.title}" if self.column is None else ""
        return given or f"the fleet's '{self.title}'"


class Load(NamedTuple):
    """One kind of load, with its capacity in the same unit. Without a column, a stop counts 1."""

    column: int | None
    capacity: Capacity | None
    pickup: int | None = None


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


def filled_in(own: list[Capacity], given: list[Capacity], doubts: list[str]) -> list[Capacity]:
    """The fleet's capacities, with what they leave out taken from those of ``capacity=``."""
    merged = [*own]
    for key in given:
        alike = [k for k, one in enumerate(own) if _likeness(one.title, key.title)]
        if not (alike := alike or [0] * (bool(own) and not key.title)):
            merged.append(key)
            continue
        one, units = own[alike[0]], [load_unit_in(c.title) for c in (key, own[alike[0]])]
        size = key.sizes * (LOAD_UNITS[units[0]][1] / LOAD_UNITS[units[1]][1] if all(units) else 1)
        merged[alike[0]] = one._replace(sizes=np.nan_to_num(one.sizes, nan=size))
        if not np.isnan(one.sizes).any():
            doubts.append(f"{key.shown} is unused, as each vehicle has a capacity of its own")
    return merged


def match_loads(orders: Table, capacities: Sequence[Capacity]) -> list[Load]:
    """Choose the orders' columns of load, mark them as used, and warn of what has no partner."""
    header, pickups = orders.header, _pickup_columns(orders)
    named = [column for column in header.every("demand") if column not in pickups]
    chosen = [column for column in named if (CHOSEN, column) in header.columns["demand"]]
    others = [
        k for k in orders.undecided if k not in (*named, *pickups) and _may_be_load(orders, k)
    ]
    free = chosen or ([] if "demand" in header.off else named + others)
    pairs = _pairs_by_name(orders, capacities, free)
    left = [k for k in range(len(capacities)) if k not in pairs]
    spare = [column for column in chosen or named if column not in pairs.values()]
    for k in [k for k in left if _kinds(capacities[k].title) == {"stop"}]:
        pairs[k] = None
        left.remove(k)
    if len(left) == len(spare) > 1 and (
        chosen or not any(_kinds(capacities[k].title) for k in left)
    ):
        pairs |= dict(zip(left, spare, strict=True))
        orders.doubts += ["the loads are matched with the capacities in their order"] * (not chosen)
    elif spare and len(left) <= 1 and not any(k is not None for k in pairs.values()):
        pairs[left[0] if left else -1] = _only_load(orders, [capacities[k] for k in left], spare)
    elif spare and left and not any(k is not None for k in pairs.values()):
        raise header.row.error(
            f"'{orders.title(spare[0])}' could be limited by {capacities[left[0]].shown} or by "
            f"{capacities[left[1]].shown}; give it the same unit in its header"
        )
    elif len(left) == 1 and len(spare) == 1 and not _kinds(capacities[left[0]].title):
        pairs[left[0]] = spare[0]
    if not pairs:
        pairs[0 if capacities else -1] = None
        if not pickups and "demand" not in header.off:
            orders.doubts.append(remarks.no_demand(orders, others))
    loads = [
        Load(column, _in_unit_of(orders, column, capacities[k]) if k >= 0 else None)
        for k, column in sorted(pairs.items(), key=lambda pair: (pair[1] is None, pair[1]))
    ]
    orders.used |= {load.column: "demand" for load in loads if load.column is not None}
    orders.doubts += [
        f"{own.shown} is unused, as no column of the orders has its unit or name"
        for k, own in enumerate(capacities)
        if k not in pairs
    ]
    unlimited = [k for k in chosen or named if k not in orders.used and orders.is_numeric(k)]
    orders.doubts += remarks.unlimited_loads(orders, unlimited)
    return _with_pickups(orders, loads, pickups)


def _may_be_load(orders: Table, column: int) -> bool:
    roles = {role for role, own in orders.header.columns.items() for _, k in own if k == column}
    title = orders.title(column)
    is_amount = could_be_load(title) and UNITS.keys().isdisjoint(all_words(title))
    return roles <= {"name"} and is_amount and orders.is_numeric(column)


def _kinds(title: str) -> set[str]:
    """What a header says of its load, such as ``weight``, in words that can be compared."""
    own = {_KIND_OF.get(word, word.removesuffix("s")) for word in all_words(title)}
    own = {word for word in own if word and not _FILLER.fullmatch(word)}
    return own - {"stop"} or own


def _likeness(title: str, other: str) -> int:
    is_one_unit = load_unit_in(title) == load_unit_in(other) != ""
    return len((_kinds(title) & _kinds(other)) - {"stop"}) + is_one_unit


def _pairs_by_name(
    orders: Table, capacities: Sequence[Capacity], free: list[int]
) -> dict[int, int | None]:
    """The column for each capacity that shares a unit or a word with one."""
    pairs: dict[int, int | None] = {}
    for number, capacity in enumerate(capacities):
        scores = {
            k: (
                _likeness(capacity.title, orders.header.stated(k)),
                k in orders.header.every("demand"),
            )
            for k in free
            if k not in pairs.values()
        }
        best = [k for k in scores if scores[k][0] and scores[k] == max(scores.values())]
        if len(best) > 1:
            first, second = map(orders.title, best[:2])
            raise orders.header.row.error(
                f"both '{first}' and '{second}' could be the load for {capacity.shown}; set one "
                f"aside with 'columns=other:{second}'"
            )
        pairs |= dict.fromkeys([number] if best else [], best[0] if best else None)
    return pairs


def _only_load(orders: Table, capacities: list[Capacity], spare: list[int]) -> int:
    """The demand, where the one capacity has no unit or name in common with any column."""
    try:
        column = orders.header.only("demand")
    except InputError as error:
        raise InputError(f"{error}, or give units, as in capacity=[1200kg,8m3]") from None
    column, measures = column if column in spare else spare[0], {"weight", "volume", "pallet"}
    own = _kinds(orders.header.stated(column)) & measures
    for capacity in capacities:
        if own and _kinds(capacity.title) & measures:
            raise orders.header.row.error(
                f"'{orders.title(column)}' and {capacity.shown} measure different things; "
                "give each load a capacity in its own unit"
            )
    orders.doubts += remarks.demand_doubts(orders.header)
    return column


def _in_unit_of(orders: Table, column: int | None, capacity: Capacity) -> Capacity:
    own = "" if column is None else load_unit_in(orders.header.stated(column))
    if not own or not (theirs := load_unit_in(capacity.title)):
        return capacity
    if (ratio := LOAD_UNITS[theirs][1] / LOAD_UNITS[own][1]) == 1:
        return capacity
    orders.doubts.append(f"{capacity.shown} is converted from {theirs} to {own}")
    return Capacity(own, np.round(capacity.sizes * ratio, 3), capacity.column)


def _pickup_columns(orders: Table) -> list[int]:
    if "pickup" in orders.header.off or orders.header.every("pickup"):
        return orders.header.every("pickup")
    texts = {column: " ".join(all_words(orders.title(column))) for column in orders.undecided}
    return [
        column
        for column, text in texts.items()
        if _PICKUP_HEADER.search(text) and not _PICKUP_DETAIL.search(text)
        if orders.is_numeric(column) and orders.entries(column)
    ]


def _with_pickups(orders: Table, loads: list[Load], columns: list[int]) -> list[Load]:
    for column in columns:
        title = orders.header.stated(column)
        titles = [
            orders.header.stated(own.column) if own.column is not None else "" for own in loads
        ]
        fitting = [k for k, own in enumerate(titles) if _likeness(title, own)]
        fitting = fitting or [0] * (len(loads) == 1 and not (_kinds(title) and _kinds(titles[0])))
        units = {load_unit_in(own) for own in (title, *(titles[k] for k in fitting))} - {""}
        if len(fitting) != 1 or loads[fitting[0]].pickup is not None or len(units) > 1:
            raise orders.header.row.error(
                f"the pickups in '{orders.title(column)}' belong to no one kind of load; give "
                "them that load's unit in their header"
            )
        loads[fitting[0]], orders.used[column] = loads[fitting[0]]._replace(pickup=column), "pickup"
    return loads


def read_loads(orders: Table, loads: list[Load]) -> tuple[np.ndarray, np.ndarray]:
    """The deliveries and the pickups, with a column for each load. An empty delivery is NaN."""
    deliveries, pickups = np.zeros((2, len(orders.rows), len(loads)))
    for kind, load in enumerate(loads):
        if load.column is not None:
            deliveries[:, kind] = orders.numbers(load.column)
        elif load.pickup is None:
            deliveries[:, kind] = 1
        if load.pickup is not None:
            pickups[:, kind] = np.nan_to_num(orders.amounts(load.pickup))
    deliveries[np.isnan(deliveries) & pickups.any(axis=1, keepdims=True)] = 0
    return deliveries, pickups


def pickup_rows(orders: Table, is_order: np.ndarray) -> np.ndarray:
    """A mask of the rows whose type says that their load is picked up.

    A day of only pickups has the routes of a delivery day, and is planned as one.
    """
    header, is_pickup = orders.header, np.zeros(len(orders.rows), bool)
    for column in [] if header.off & {"type", "pickup"} else orders.unused:
        entries = orders.entries(column)
        is_type = column in header.every("type")
        if not is_type and (header.is_chosen(column) or not any(map(_DROP.fullmatch, entries))):
            continue
        words = set(filter(_PICKUP.fullmatch, entries))
        own = np.array([text in words for text in orders.texts(column)]) & is_order
        if own.any() and own[is_order].all():
            orders.doubts.append(
                f"by '{orders.title(column)}', every order is a pickup; each vehicle starts empty "
                "and fills up"
            )
        elif own.any():
            orders.used[column], is_pickup = "type", is_pickup | own
    return is_pickup
