"""What a VRPLIB file can state. Whatever is not listed here is refused."""

from collections.abc import Iterator
from dataclasses import fields

from cvrp.errors import InputError
from cvrp.model.features import in_words
from cvrp.model.fleet import Depot, VehicleType
from cvrp.model.instance import Instance

# The features that need PyVRP's dialect, and those that a plain file states too.
DIALECT_FEATURES = frozenset(
    {"windows", "fleet", "depots", "dimensions", "pickups", "backhauls", "skills", "prizes"}
)
_PLAIN_FEATURES = frozenset({"closed_roads"})
# The parameters that are written, or that change no plan. `end` must be the start.
_DEPOT_PARAMETERS = {"name", "hours", "row"}
_VEHICLE_PARAMETERS = {
    *("name", "count", "capacity", "fixed_cost", "distance_cost"),
    *("shift", "max_distance", "skills", "labels", "depot", "end"),
}


def require_writable(instance: Instance) -> None:
    """Refuse an instance of which a file cannot state everything."""
    unwritable = instance.features - DIALECT_FEATURES - _PLAIN_FEATURES
    lost = [in_words(instance, [name]) for name in unwritable]
    if instance.features & DIALECT_FEATURES:
        lost += _beyond_the_dialect(instance)
    if lost:
        raise InputError(f"a VRPLIB file cannot state {' or '.join(sorted(set(lost)))}")


def _beyond_the_dialect(instance: Instance) -> Iterator[str]:
    general, types = instance.general, instance.vehicle_types
    for own in types:
        yield from (f"a vehicle's {name}" for name in _given(own) - _VEHICLE_PARAMETERS)
    for depot in instance.depots or ():
        yield from (f"a depot's {name}" for name in _given(depot) - _DEPOT_PARAMETERS)
    if any(own.end != own.depot for own in types):
        yield "routes that end at another depot"
    if instance.open_routes:
        yield "open routes beside other features"
    if not general.prizes.all():
        yield "a prize of 0"
    usable = min(general.vehicles["count"].sum(), instance.num_customers)
    if len(types) > 1 and (instance.max_vehicles or usable) < usable:
        yield "max_vehicles beside several depots or vehicle types"
    # PyVRP's reader knows these only as long distances, which would then cost nothing.
    by_length = instance.features & {"skills", "backhauls", "closed_roads"}
    if by_length and not general.vehicles["distance_cost"].all():
        yield f"a distance_cost of 0 beside {in_words(instance, by_length)}"


def _given(part: VehicleType | Depot) -> set[str]:
    """The parameters that are not at their defaults."""
    return {own.name for own in fields(part) if getattr(part, own.name) != own.default}
