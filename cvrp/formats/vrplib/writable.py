"""What a VRPLIB file can state. Whatever is not listed here is refused."""

from collections.abc import Iterator
from dataclasses import fields

from cvrp.model.features import in_words
from cvrp.model.fleet import Depot, VehicleType
from cvrp.model.instance import Instance

# The features that need PyVRP's dialect, and those that a plain file states too.
DIALECT_FEATURES = frozenset(
    {"windows", "fleet", "depots", "dimensions", "pickups", "backhauls", "skills", "prizes"}
    | {"pairs", "trips", "releases", "groups"}
)
# PyVRP's reader passes over these, or misreads them, in a file with pairs.
_NOT_BESIDE_PAIRS = frozenset({"depots", "dimensions", "prizes", "releases", "groups"})
_PLAIN_FEATURES = frozenset({"closed_roads"})
# The parameters that are written, or that change no plan. `end` must be the start.
_DEPOT_PARAMETERS = {"name", "hours", "row"}
_VEHICLE_PARAMETERS = {
    *("name", "count", "capacity", "fixed_cost", "distance_cost"),
    *("shift", "max_distance", "skills", "labels", "depot", "end", "trips", "reload_at"),
}


def unwritable(instance: Instance) -> str:
    """A sentence on what a file cannot state of an instance, or nothing."""
    others = instance.features - DIALECT_FEATURES - _PLAIN_FEATURES
    lost = [in_words(instance, [name]) for name in others]
    if not lost and instance.features & DIALECT_FEATURES:
        lost += [*_beyond_the_dialect(instance), *_beyond_its_orders(instance)]
    return f"a VRPLIB file cannot state {' or '.join(sorted(set(lost)))}" if lost else ""


def _beyond_the_dialect(instance: Instance) -> Iterator[str]:
    general, types = instance.general, instance.vehicle_types
    for own in types:
        yield from (f"a vehicle's {name}" for name in _given(own) - _VEHICLE_PARAMETERS)
    for depot in instance.depots or ():
        yield from (f"a depot's {name}" for name in _given(depot) - _DEPOT_PARAMETERS)
    if any(own.end != own.depot for own in types):
        yield "routes that end at another depot"
    reloads = general.depots[general.reload_at.nonzero()[1]]
    vehicles = general.vehicles[general.reload_at.nonzero()[0]]
    if (
        (reloads["opens"] > vehicles["first_start"]) | (reloads["closes"] < vehicles["last_end"])
    ).any():
        yield "reloads at a depot with shorter hours than the vehicle's own"
    if instance.open_routes:
        yield "open routes beside other features"
    usable = min(general.vehicles["count"].sum(), instance.num_customers)
    if len(types) > 1 and (instance.max_vehicles or usable) < usable:
        yield "max_vehicles beside several depots or vehicle types"
    # PyVRP's reader knows these only as long distances, which would then cost nothing.
    by_length = instance.features & {"skills", "backhauls", "closed_roads"}
    if by_length and not general.vehicles["distance_cost"].all():
        yield f"a distance_cost of 0 beside {in_words(instance, by_length)}"


def _beyond_its_orders(instance: Instance) -> Iterator[str]:
    orders = instance.general.orders
    if not instance.pairs:
        if not instance.general.prizes.all():
            yield "a prize of 0"
        if not orders.tasks[[*orders.groups]].all():
            yield "a group whose customers all have prizes"
    elif 2 * len(instance.pairs) < instance.num_customers:
        yield "pairs beside other customers"
    elif others := instance.features & _NOT_BESIDE_PAIRS:
        yield f"pairs beside {in_words(instance, others)}"


def _given(part: VehicleType | Depot) -> set[str]:
    """The parameters that are not at their defaults."""
    return {own.name for own in fields(part) if getattr(part, own.name) != own.default}
