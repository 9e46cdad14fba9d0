"""Writing the features of an instance in PyVRP's dialect of VRPLIB."""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction

import numpy as np

from cvrp.errors import InputError
from cvrp.formats.vrplib.keywords import GROUPS, PAIRS, RELOADS
from cvrp.model.instance import Instance
from cvrp.notation.numbers import plain

# The dialect has no word for "no limit", so a limit that cannot bind stands for it.
_NO_LIMIT = 1e12
_LARGEST_COST_SCALE = 10**6


def file_order(instance: Instance) -> np.ndarray:
    """The places in the order of the file: the depots, and then the customers."""
    nodes = len(instance.demands)
    return np.r_[0, nodes : nodes + len(instance.depots or [0]) - 1, 1:nodes]


def problem_type(instance: Instance) -> str:
    """The value of ``TYPE``. Only ``VRPB`` changes how the file is read."""
    if instance.general.backhauls:
        return "VRPB"
    if instance.pairs:
        return "PDPTW"
    return "VRPTW" if "windows" in instance.features else "VRP"


def rich_headers(instance: Instance) -> Iterator[str]:
    """The headers that state the vehicles."""
    if (scale := _cost_scale(instance)) > 1:
        yield f"COST_SCALE : {scale}"
    if _lists_vehicles(instance):
        yield f"VEHICLES : {len(_listed_types(instance))}"
    elif instance.max_vehicles or instance.pairs:  # With pairs, PyVRP's default is no vehicle.
        yield f"VEHICLES : {instance.max_vehicles or instance.num_customers}"
    if not _lists_capacities(instance):
        yield f"CAPACITY : {plain(instance.capacity)}"
    if instance.fleet is None:
        for key, values in _vehicle_columns(instance).items():
            yield f"{key} : {plain(values[0])}"


def backhaul_bans(instance: Instance) -> np.ndarray | None:
    """The roads that the order of backhauls forbids and PyVRP's reader does not, or None.

    It forbids only those from the first depot to a pickup, and from a pickup to a demand above 0.
    """
    general, nodes = instance.general, len(instance.demands)
    others = len(instance.depots or [0]) - 1
    is_idle = ~(general.is_backhaul | general.deliveries.any(axis=1))
    is_idle[0] = False
    if not general.backhauls or not (others or is_idle.any()):
        return None
    banned = np.pad(general.is_backhaul[:, None] & is_idle, (0, others))
    banned[nodes:, :nodes] = general.is_backhaul
    return np.asarray(banned)


def _cost_scale(instance: Instance) -> int:
    """The least factor that makes each cost of distance whole, as PyVRP's reader needs it."""
    scale = 1
    for rate in instance.general.vehicles["distance_cost"].tolist():
        fraction = Fraction(rate).limit_denominator(_LARGEST_COST_SCALE)
        scale = math.lcm(scale, fraction.denominator)
        if scale > _LARGEST_COST_SCALE or not math.isclose(fraction, rate, rel_tol=1e-14):
            raise InputError(
                f"a VRPLIB file cannot state the distance_cost {rate}; round it to six decimals"
            )
    return scale


def _lists_capacities(instance: Instance) -> bool:
    """PyVRP's reader takes only one number as ``CAPACITY``."""
    return instance.fleet is not None or "dimensions" in instance.features


def _lists_vehicles(instance: Instance) -> bool:
    """PyVRP's reader puts all vehicles at the first depot, unless they are listed."""
    return _lists_capacities(instance) or len(instance.vehicle_types) > 1


def _listed_types(instance: Instance) -> np.ndarray:
    """The type of each vehicle. A type without a limit has as many as there are customers."""
    counts = instance.general.vehicles["count"]
    if len(counts) == 1:
        counts = counts.clip(None, instance.max_vehicles or counts[0])
    return np.arange(len(counts)).repeat(counts)


def rich_sections(instance: Instance) -> Iterator[str]:
    """The sections of nodes and of vehicles. Times are converted to units of distance."""
    depots = len(instance.depots or [0])
    yield from _pair_section(instance) if instance.pairs else _node_sections(instance, depots)
    if _lists_vehicles(instance):
        yield from _vehicle_sections(instance, depots)
    yield from ["DEPOT_SECTION", *map(str, range(1, depots + 1)), "-1"]


def _pair_section(instance: Instance) -> list[str]:
    general = instance.general
    others = np.c_[general.orders.pickup_of, general.orders.delivery_of]
    loads = instance.demands[general.orders.delivery_of] - instance.demands
    times = np.c_[_windows(instance), general.service / general.pace]
    return section(PAIRS, np.c_[loads, times, others + (others > 0)])


def _node_sections(instance: Instance, depots: int) -> Iterator[str]:
    general = instance.general

    def by_node(title: str, values: np.ndarray) -> list[str]:
        rows = values.reshape(len(values), -1)
        return section(title, np.vstack([np.zeros((depots, rows.shape[1])), rows[1:]]))

    yield from by_node("DEMAND_SECTION", instance.demands)
    if instance.pickups is not None:
        yield from by_node("BACKHAUL_SECTION", instance.pickups)
    if general.is_timed:
        yield from by_node("SERVICE_TIME_SECTION", general.service / general.pace)
    if "windows" in instance.features:
        yield from section("TIME_WINDOW_SECTION", _windows(instance))
    if "releases" in instance.features:
        yield from by_node("RELEASE_TIME_SECTION", general.releases / general.pace)
    if "prizes" in instance.features:
        prizes = np.where(np.isinf(general.prizes), 0, general.prizes)
        yield from by_node("PRIZE_SECTION", prizes * _cost_scale(instance))
    if groups := general.orders.groups:
        yield from section(GROUPS, (np.add(own, depots) for own in groups.values()))


def _windows(instance: Instance) -> np.ndarray:
    """The hours of the depots, and the windows of the customers."""
    general = instance.general
    hours = np.c_[general.depots["opens"], general.depots["closes"]]
    return np.asarray(np.r_[hours, general.windows[1:]] / general.pace).clip(None, _NO_LIMIT)


def _vehicle_columns(instance: Instance) -> dict[str, np.ndarray]:
    """For each keyword that is not at its default, the value of each vehicle type."""
    vehicles, scale = instance.general.vehicles, _cost_scale(instance)
    columns = {
        "VEHICLES_FIXED_COST": (vehicles["fixed_cost"] * scale, 0),
        "VEHICLES_UNIT_DISTANCE_COST": (np.rint(vehicles["distance_cost"] * scale), 1),
        "VEHICLES_MAX_DURATION": (vehicles["shift"] / instance.general.pace, np.inf),
        "VEHICLES_MAX_DISTANCE": (vehicles["max_distance"], np.inf),
    }
    if "trips" in instance.features:
        columns["VEHICLES_MAX_RELOADS"] = (vehicles["trips"] - 1, instance.num_customers - 1)
    return {
        key: np.where(np.isinf(own), _NO_LIMIT, own)
        for key, (own, usual) in columns.items()
        if (own != usual).any()
    }


def _vehicle_sections(instance: Instance, depots: int) -> Iterator[str]:
    general, types, kinds = instance.general, instance.vehicle_types, _listed_types(instance)
    if _lists_capacities(instance):
        capacities = np.array([own.capacity for own in types]).reshape(len(types), -1)
        yield from section("CAPACITY_SECTION", capacities[kinds])
    if instance.fleet is not None:
        for key, values in _vehicle_columns(instance).items():
            yield from section(f"{key}_SECTION", values[kinds, None])
    if "trips" in instance.features:
        yield from section(RELOADS, (np.flatnonzero(own) + 1 for own in general.reload_at[kinds]))
    if depots > 1:
        starts = np.array([[int(own.depot) + 1] for own in types])
        yield from section("VEHICLES_DEPOT_SECTION", starts[kinds])
    if "skills" in instance.features:
        allowed = [np.flatnonzero(own[1:]) + depots + 1 for own in general.allowed.T]
        yield from section("VEHICLES_ALLOWED_CLIENTS_SECTION", (allowed[kind] for kind in kinds))


def section(title: str, rows: Iterable[np.ndarray]) -> list[str]:
    """The lines of a section, with its rows numbered from 1."""
    return [title, *(f"{node} {words(row)}" for node, row in enumerate(rows, 1))]


def words(row: np.ndarray) -> str:
    """A row of numbers as text, without decimals if all are whole."""
    return " ".join(map(str, (row if (row % 1).any() else row.astype(np.int64)).tolist()))
