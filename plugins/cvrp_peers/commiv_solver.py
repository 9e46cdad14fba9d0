"""commiv, a search by string removal for directed distances."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar

import numpy as np

from cvrp import Context, InputError, Instance, Route
from cvrp_kernels.toy import toy_instance
from cvrp_peers.extra import interruptibly, require
from cvrp_peers.fleet_size import available_vehicles
from cvrp_peers.general_costs import STOPS_PER_VEHICLE
from cvrp_peers.general_tables import NO_LIMIT, general_tables
from cvrp_peers.tables import too_large

# Its times and loads have 32 bits.
_LARGEST = 2**31 - 1
# Its penalty for a pair without a route is 10**9, which must outweigh a vehicle and its arcs.
_LONGEST_ARC, _DEAREST_VEHICLE = 10**7, 5 * 10**8
_MOST_TYPES = 8
# What its vehicle types must have in common.
_COMMON = ["distance_cost", "time_cost", "first_start", "last_end", "shift", "max_distance"]
# The trial runs that measure its speed start with so many iterations, and stop once one of them
# has taken this share of the time.
_FIRST_TRIAL, _TRIAL_SHARE = 64, 0.02
# Its removal of vehicles is a series of searches, of which the first has this share of the time.
_FLEET_SHARE = 0.4


@dataclass(frozen=True)
class Commiv:
    """commiv's string removal, for deliveries or for pairs, with or without time windows.

    One iteration is one removal and reinsertion. It cools by iterations, so under a time limit
    short trial runs first measure how many will fit. It reports nothing before its end.
    """

    pip_packages: ClassVar[tuple[str, ...]] = ("commiv",)
    handles: ClassVar[frozenset[str]] = frozenset({"windows", "pairs", "fleet"})

    def unsupported(self, instance: Instance) -> str | None:
        general, vehicles = instance.general, instance.general.vehicles
        own, pairs = vehicles[0], len(instance.pairs or ())
        if 0 < 2 * pairs < instance.num_customers:
            return "takes pairs or single orders, but not both"
        if len(vehicles) > 1 and (not pairs or instance.max_vehicles or instance.minimize_vehicles):
            return "has vehicle types only for pairs, and without max_vehicles"
        if len(vehicles) > _MOST_TYPES or len(set(vehicles[_COMMON].tolist())) > 1:
            return (
                f"takes up to {_MOST_TYPES} vehicle types, which differ in capacity and fixed cost"
            )
        if not own["distance_cost"]:
            return "needs a cost of distance"
        if (rate := _time_rate(instance)) and not (pairs and math.isclose(rate, round(rate))):
            return "has a cost of time only for pairs, as a whole multiple of that of distance"
        if general.is_timed and own["max_distance"] < np.inf:
            return "has one matrix, so it cannot limit the distance beside times"
        if own["last_end"] > own["last_start"] and general.counts_duration:
            return "cannot limit when a route starts apart from when it ends"
        if _loads(instance)[1].max() > _LARGEST:
            return "needs loads that fit 32 bits"
        if instance.closed_roads is not None:
            return "has no closed roads"
        return too_large(instance)

    def warm_up(self) -> None:
        self.construct(toy_instance(), Context(iterations=1))

    def construct(self, instance: Instance, context: Context) -> list[Route]:
        if instance.num_customers == 0:
            return []
        commiv = require("commiv")
        solve = partial(
            _solver(commiv, instance, context.threads), seed=int(context.rng.integers(1, 2**31))
        )
        iterations = max(1, context.iterations) if context.iterations is not None else NO_LIMIT
        if math.isfinite(context.seconds_left):
            share = _FLEET_SHARE if instance.minimize_vehicles else 1.0
            iterations = min(
                iterations,
                math.ceil(share * _affordable(commiv, solve, context, iterations / share)),
            )
        options: dict[str, Any] = {"iters": iterations if iterations < NO_LIMIT else 0}
        if solve.func is not commiv.solve_cvrp:
            options["wall_ms"] = max(1, int(1000 * min(context.seconds_left, 1e9)))
            options["fleet_min"] = instance.minimize_vehicles
        try:
            found = interruptibly(partial(solve, **options))
        except commiv.CommivError as error:
            raise InputError("it found no feasible solution within the budget") from error
        return list(map(Route, found.routes, found.types or [0] * found.vehicles))


def _affordable(commiv: Any, solve: Callable[..., Any], context: Context, most: float) -> float:
    """The iterations, up to ``most``, that fit the time which is left after measuring them."""

    def seconds(iterations: int) -> float:
        started = time.perf_counter()
        with suppress(commiv.CommivError):  # A short run may find no solution.
            solve(iters=iterations)
        return time.perf_counter() - started

    enough, iterations = _TRIAL_SHARE * context.seconds_left, _FIRST_TRIAL
    setup = seconds(1)
    while (spent := seconds(iterations) - setup) < enough and iterations < most:
        iterations *= 3
    return float(np.clip((context.seconds_left - setup) / max(spent, 1e-9) * iterations, 1, most))


def _solver(commiv: Any, instance: Instance, threads: int) -> Callable[..., Any]:
    """Its function for this kind of problem, with the data filled in.

    It has one matrix. Where times matter, that holds the times, which are proportional to the
    distances. Its clock starts at 0.
    """
    general, tables = instance.general, general_tables(instance)
    own, vehicles, is_timed = tables.vehicles[0], general.vehicles, general.is_timed
    matrix = (own.roads.times if is_timed else own.roads.distances)[:-1, :-1]
    opens, closes = np.array([(0, own.last_end), *(w[0] for w in tables.windows[1:-1])]).T
    opens, closes = (opens - own.first_start).clip(0), (closes - own.first_start).clip(0)
    stays, limit = own.stays[:-1] * is_timed, own.shift if is_timed else own.max_distance
    unit = max(1, math.ceil(matrix.max() / _LONGEST_ARC), math.ceil(4 * opens.max() / _LARGEST))
    matrix, opens, stays = (-(-times // unit) for times in (matrix, opens, stays))
    closes = (closes // unit).clip(opens, _LARGEST)

    scale = tables.time_scale * general.pace if is_timed else tables.distance_scale
    fixed = vehicles["fixed_cost"] / vehicles["distance_cost"] * scale / unit
    fixed += instance.minimize_vehicles * STOPS_PER_VEHICLE * (2 * matrix.max() + 1)
    fixed = np.rint(fixed.clip(0, _DEAREST_VEHICLE)).astype(np.int64).tolist()
    counts = available_vehicles(instance)
    counts = np.where(counts < instance.num_customers, counts, 0).tolist()  # 0 is no limit.
    loads, capacities = (own.tolist() for own in _loads(instance))
    if not (instance.features or is_timed or limit < NO_LIMIT or fixed[0] or counts[0]):
        return partial(commiv.solve_cvrp, matrix, loads, capacities[0], threads=threads)

    options = {"ready": opens * is_timed, "due": closes, "service": stays, "veh_penalty": fixed[0]}
    options["max_route_duration"] = limit // unit if limit < NO_LIMIT else 0
    if not instance.pairs:
        options |= {
            "threads": threads,
            "max_vehicles": 0 if instance.minimize_vehicles else counts[0],
        }
        return partial(commiv.solve_vrptw, matrix, loads, capacities[0], **options)
    if not instance.minimize_vehicles and (len(counts) > 1 or counts[0]):
        options["vehicle_types"] = list(zip(capacities, fixed, counts, strict=True))
    pickups, deliveries = map(list, zip(*instance.pairs, strict=True))
    options |= {"demand": [loads[c] for c in pickups], "time_penalty": round(_time_rate(instance))}
    return partial(
        commiv.solve_pdptw, matrix, pickups, deliveries, capacity=capacities[0], **options
    )


def _time_rate(instance: Instance) -> float:
    """The cost of a unit of time, over that of the distance which takes this time."""
    own = instance.general.vehicles[0]
    return float(own["time_cost"] * own["pace"] / own["distance_cost"])


def _loads(instance: Instance) -> tuple[np.ndarray, np.ndarray]:
    """Each node's load and each type's capacity, in lowest terms."""
    general = instance.general
    loads = (general.deliveries + general.shipped.clip(0))[:, 0]
    unit = max(np.gcd.reduce(loads), 1)
    return loads // unit, (general.capacities[:, 0].clip(0, loads.sum()) // unit).clip(1)
