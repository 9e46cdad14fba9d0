"""``Stops``: what the customers want, and the checks of it."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from cvrp.errors import DemandError, InputError, require_flag
from cvrp.model.arrays import LARGEST_NUMBER, as_floats, check_numbers, frozen
from cvrp.model.fleet import VehicleType, as_hours, as_names
from cvrp.notation.durations import as_minutes
from cvrp.notation.numbers import plain

Names = tuple[tuple[str, ...], ...]


class Stops(NamedTuple):
    """An entry for each node, the first depot first. ``Instance`` describes each attribute.

    Where there are minutes of ``service``, the ``service_times`` are 0.
    """

    names: tuple[str, ...] | None
    demands: np.ndarray
    pickups: np.ndarray | None
    backhauls: bool | None
    windows: np.ndarray | None
    service: np.ndarray | None
    service_times: np.ndarray
    needs: Names | None
    pins: Names | None
    prizes: np.ndarray | None

    def called(self, node: int) -> str:
        """A node as messages name it, such as ``customer 2 (Dolo)``."""
        own = "" if self.names is None else f" ({' '.join(self.names[node].split())[:60]})"
        return f"customer {node}{own}" if node else "the depot"

    def allowed(self, types: Sequence[VehicleType]) -> np.ndarray:
        """Whether a node (row) may be served by a vehicle type (column)."""
        return np.asarray(self.needs_met(types) & self.pins_met(types))

    def needs_met(self, types: Sequence[VehicleType]) -> np.ndarray:
        """For each node (row), whether a vehicle type (column) has the skills that it needs."""
        return self._met(self.needs, [own.skills for own in types])

    def pins_met(self, types: Sequence[VehicleType]) -> np.ndarray:
        """For each node (row), whether a vehicle type (column) is one that it is pinned to."""
        return self._met(self.pins, [own.labels for own in types])

    def _met(self, wanted: Names | None, offers: Sequence[Iterable[str]]) -> np.ndarray:
        if wanted is None:
            return np.ones((len(self.demands), len(offers)), np.bool_)
        rows = {own: [set(own).issubset(offer) for offer in offers] for own in set(wanted)}
        return np.array([rows[own] for own in wanted], np.bool_)

    def checked(self) -> "Stops":
        """The same stops as read-only arrays and tuples, from any form that users may give."""
        stops = self._replace(names=None if self.names is None else tuple(map(str, self.names)))
        for check in (_with_demands, _with_pickups, _with_windows, _with_service, _with_prizes):
            stops = check(stops)
        return stops._replace(
            needs=_names_by_node(stops, "needs", stops.needs),
            pins=_names_by_node(stops, "pins", stops.pins),
        )


def _with_demands(stops: Stops) -> Stops:
    demands = as_floats("demands", stops.demands)
    if demands.ndim == 2 and demands.shape[1] == 1:
        demands = demands[:, 0].copy()
    if demands.ndim not in (1, 2) or not demands.size:
        raise InputError("demands must be a list of numbers, with the depot's 0 first")
    if stops.names is not None and len(stops.names) != len(demands):
        raise InputError(f"there are {len(stops.names)} names for {len(demands)} nodes")
    least = demands.reshape(len(demands), -1).min(axis=1)
    if least[node := int(least.argmin())] < 0:
        raise DemandError(
            f"{stops.called(node)} has demand {plain(least[node])}, which is negative; "
            "pickups are given apart from demands",
            node,
        )
    check_numbers("demands", demands, demands.shape, least=0)
    if demands[0].any():
        raise DemandError(
            f"the depot's demand must be 0, not {plain(demands[0].max())}; "
            "is another node the depot?"
        )
    if np.array_equal(demands, np.rint(demands)):
        demands = frozen(demands.astype(np.int64))
    return stops._replace(demands=demands)


def _with_pickups(stops: Stops) -> Stops:
    if stops.backhauls is not None:
        stops = stops._replace(backhauls=require_flag("backhauls", stops.backhauls) or None)
    if stops.pickups is None:
        return stops
    demands, pickups = stops.demands, as_floats("pickups", stops.pickups)
    if demands.ndim == 1 and pickups.shape == (len(demands), 1):
        pickups = pickups[:, 0]
    check_numbers("pickups", pickups, demands.shape, least=0)
    if pickups[0].any():
        raise DemandError("the depot's pickup must be 0")
    takes, gives = (loads.reshape(len(demands), -1).any(axis=1) for loads in (demands, pickups))
    if stops.backhauls and len(both := np.flatnonzero(takes & gives)):
        raise DemandError(
            f"{stops.called(both[0])} has a delivery and a pickup, but with backhauls all pickups "
            "follow all deliveries",
            both[0],
        )
    return stops._replace(pickups=pickups)


def _with_windows(stops: Stops) -> Stops:
    if stops.windows is None:
        return stops
    rows = enumerate(_by_node(stops, "windows", stops.windows))
    hours = [as_hours(stops.called(node), row) or (0, np.inf) for node, row in rows]
    return stops._replace(windows=frozen(np.array(hours, np.float64)))


def _with_service(stops: Stops) -> Stops:
    lengths = _times_by_node(stops, "service times", stops.service_times)
    if stops.service is None:
        return stops._replace(service_times=lengths)
    is_one = np.isscalar(stops.service) or hasattr(stops.service, "total_seconds")
    given = as_minutes("service", stops.service) if is_one else stops.service
    minutes = _times_by_node(stops, "service", given)
    # A stored instance has both, and then the lengths are proportional to the minutes.
    if lengths.any() and not (
        minutes.any() and np.allclose(lengths * minutes.max(), minutes * lengths.max())
    ):
        raise InputError("service= and service_times= both time the stops; give only one of them")
    return stops._replace(service=minutes, service_times=frozen(np.zeros_like(lengths)))


def _with_prizes(stops: Stops) -> Stops:
    if stops.prizes is None:
        return stops
    prizes = as_floats("prizes", _by_node(stops, "prizes", stops.prizes))
    prizes[np.isnan(prizes)] = prizes[0] = np.inf
    is_valid = (prizes >= 0) & ((prizes < LARGEST_NUMBER) | np.isinf(prizes))
    if prizes.ndim != 1 or not is_valid.all():
        raise InputError("a prize must be a number from 0 to 9e15, or None if there is none")
    return stops._replace(prizes=frozen(prizes))


def _by_node(stops: Stops, what: str, given: Any) -> list[Any]:
    given, nodes = given.to_numpy() if hasattr(given, "to_numpy") else given, len(stops.demands)
    rows: Any = given.tolist() if isinstance(given, np.ndarray) else given
    if isinstance(rows, str) or not isinstance(rows, Iterable) or len(rows := list(rows)) != nodes:
        raise InputError(f"{what} needs an entry for each of the {nodes} nodes, the depot first")
    return list(rows)


def _names_by_node(stops: Stops, what: str, given: Any) -> Names | None:
    if given is None:
        return None
    return (), *(as_names(what, own) for own in _by_node(stops, what, given)[1:])


def _times_by_node(stops: Stops, what: str, given: Any) -> np.ndarray:
    times = as_floats(what, given)
    if times.ndim == 0:
        times = np.full(len(stops.demands), times)
    times[:1] = 0.0
    return check_numbers(what, times, stops.demands.shape[:1], 0)
