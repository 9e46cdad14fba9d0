"""``Instance``: the data of one capacitated vehicle routing problem."""

import math
import warnings
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cvrp.compiled import Problem
from cvrp.errors import (
    DemandError,
    InputError,
    require_flag,
    require_not_negative,
    require_positive,
    require_whole,
)
from cvrp.model.arrays import LARGEST_NUMBER, as_floats, check_numbers, frozen, plain
from cvrp.model.details import Details
from cvrp.model.distances import Distances, rounding_rule
from cvrp.model.durations import as_minutes
from cvrp.model.loads import Loads, whole_loads
from cvrp.model.shift import (
    RouteLimit,
    ShiftLength,
    require_enough_vehicles,
    require_one_service,
    require_servable,
    require_shift_keys,
)

# Relative slack on the route-length limit. Kernels get half of it, so that what they accept
# passes the check whatever the order of summation.
LENGTH_TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Instance:
    """An immutable CVRP instance. Node 0 is the depot, and the customers are 1..n.

    Make one with :func:`cvrp.read`, :meth:`from_coordinates` or :meth:`from_matrix`, and a
    variant of one with :func:`dataclasses.replace`.

    Attributes
    ----------
    demands
        One for each node; the depot's is 0.
    capacity
        What one vehicle carries. Loads with six or more decimals may exceed it by rounding
        noise; ``problem`` has both as the whole numbers that decide what fits.
    coordinates
        A row for each node, or None. Beside a matrix they do not affect distances.
    matrix
        The distances as they were given, or None. Use :meth:`distance`, which also rounds.
    metric
        A TSPLIB ``EDGE_WEIGHT_TYPE``, or ``GREAT_CIRCLE``: kilometres between coordinates that
        are latitude and longitude in decimal degrees.
    rounding
        ``file`` (what the metric prescribes), ``round``, ``floor`` or ``exact``.
    max_vehicles
        The most routes allowed, or None.
    minimize_vehicles
        Whether fewer vehicles beat a lower cost.
    max_length
        The limit on a route's distance plus service times, or None.
    service_times
        One for each node, in units of distance. They count towards ``max_length`` and never
        towards the cost.
    names
        The user's own name for each node, or None.
    shift
        The minutes that a route may last, or None; it may be given as ``"8h"`` or ``"7:30"``.
        It sets ``max_length``, and turns any ``service`` into ``service_times``.
    speed
        Units of distance in an hour, or None. A shift needs it.
    service
        The minutes at each node, or None. They limit nothing without a shift.
    open_routes
        Whether a route ends at its last customer. The distance to the depot is then 0.
    vehicle_cost
        What each route adds to the cost. It is no part of a length or a shift.
    details
        What a table says beside the problem, for the plan and the map.
    """

    demands: np.ndarray
    capacity: float
    coordinates: np.ndarray | None = None
    matrix: np.ndarray | None = None
    metric: str = "EXACT_2D"
    rounding: str = "file"
    max_vehicles: int | None = None
    minimize_vehicles: bool = False
    max_length: float | None = None
    service_times: np.ndarray = 0.0  # type: ignore[assignment]
    name: str = "instance"
    names: tuple[str, ...] | None = None
    shift: float | None = None
    speed: float | None = None
    service: np.ndarray | None = None
    open_routes: bool = False
    vehicle_cost: float = 0
    details: Details | None = None

    @classmethod
    def from_coordinates(
        cls, coordinates: ArrayLike, demands: ArrayLike, capacity: float, **options: Any
    ) -> "Instance":
        """Make an instance from points. By default, distances are Euclidean and unrounded.

        Parameters
        ----------
        coordinates
            An (x, y) pair for each node, the depot first.
        demands
            The demand of each node. The depot's must be 0.
        capacity
            What one vehicle carries.
        **options
            Any other attribute, such as ``max_vehicles``. ``service`` and ``service_times`` may be
            one number for all customers.

        Returns
        -------
        Instance
            The new instance.

        Raises
        ------
        InputError
            If the sizes differ, a number is not finite, or a demand is negative or above the
            capacity.
        """
        points, loads = as_floats("coordinates", coordinates), as_floats("demands", demands)
        return cls(coordinates=points, demands=loads, capacity=capacity, **options)

    @classmethod
    def from_matrix(
        cls, matrix: ArrayLike, demands: ArrayLike, capacity: float, **options: Any
    ) -> "Instance":
        """Make an instance from a distance matrix.

        Parameters
        ----------
        matrix
            The distance from each row's node to each column's, the depot first. The diagonal is
            ignored.
        demands
            The demand of each node. The depot's must be 0.
        capacity
            What one vehicle carries.
        **options
            Any other attribute, such as ``max_vehicles``. ``service`` and ``service_times`` may be
            one number for all customers.

        Returns
        -------
        Instance
            The new instance.

        Raises
        ------
        InputError
            If the sizes differ, a number is negative or not finite, or a demand is above the
            capacity.
        """
        given: dict[str, Any] = {"matrix": matrix, "demands": demands, "metric": "EXPLICIT"}
        return cls(capacity=capacity, **(given | options))

    def __post_init__(self) -> None:
        self._accept_loads()
        self._accept_distances()
        self._accept_day()
        self._accept_limits()
        if self.shift is not None:
            self._require_servable()

    def _require_servable(self) -> None:
        """Refuse a length limit or shift that a simple bound shows to be too tight."""
        shared = (self._route_limit, self._distances, self.service_times)
        require_servable(*shared, self.matrix is not None, self._called)
        if self.max_vehicles is not None:
            require_enough_vehicles(*shared, self.max_vehicles)

    @property
    def _route_limit(self) -> RouteLimit:
        return RouteLimit(self.max_length or math.inf, self.shift, self.speed)

    def _accept_loads(self) -> None:
        require_positive("capacity", self.capacity)
        demands = as_floats("demands", self.demands)
        if demands.ndim != 1 or not len(demands):
            raise InputError("demands must be a list of numbers, with the depot's 0 first")
        if self.names is not None:
            vars(self)["names"] = tuple(map(str, self.names))
            if len(self.names) != len(demands):
                raise InputError(f"there are {len(self.names)} names for {len(demands)} nodes")
        if demands[lightest := int(demands.argmin())] < 0:
            raise self._demand_error(lightest, demands, "which is negative; cvrp has no pickups")
        check_numbers("demands", demands, demands.shape, least=0)
        if demands[0] != 0:
            raise DemandError(
                f"the depot's demand must be 0, not {plain(demands[0])}; is another node the depot?"
            )
        if np.array_equal(demands, np.rint(demands)):
            demands = frozen(demands.astype(np.int64))
        vars(self).update(demands=demands, capacity=plain(self.capacity))
        heaviest = int(demands.argmax())
        if self._loads.demands[heaviest] > self._loads.capacity:
            fault = f"above the capacity {self.capacity}; split that demand or raise the capacity"
            raise self._demand_error(heaviest, demands, fault)

    def _demand_error(self, node: int, demands: np.ndarray, fault: str) -> DemandError:
        return DemandError(f"{self._called(node)} has demand {plain(demands[node])}, {fault}", node)

    def _called(self, node: int) -> str:
        """A node as messages name it, such as ``customer 2 (Dolo)``."""
        own = "" if self.names is None else f" ({' '.join(self.names[node].split())[:60]})"
        return f"customer {node}{own}" if node else "the depot"

    def _accept_distances(self) -> None:
        nodes = len(self.demands)
        rounding_rule(self.metric, self.rounding)
        if (self.matrix is not None) != (self.metric == "EXPLICIT"):
            raise InputError("a distance matrix and the metric EXPLICIT go together")
        if self.matrix is not None:
            matrix = as_floats("distances", self.matrix)
            if matrix.shape == (nodes, nodes):
                np.fill_diagonal(matrix, 0.0)
            vars(self)["matrix"] = check_numbers("distances", matrix, (nodes, nodes), least=0)
        if self.coordinates is not None:
            points = as_floats("coordinates", self.coordinates)
            check_numbers("coordinates", points, (nodes, 2), least=-LARGEST_NUMBER)
            vars(self)["coordinates"] = points
        elif self.matrix is None:
            raise InputError("an instance needs coordinates or a distance matrix")

    def _accept_day(self) -> None:
        state = vars(self)
        if was_shift := isinstance(self.max_length, ShiftLength):
            state["max_length"] = None
        require_shift_keys(self.shift, self.speed, self.max_length)
        state["open_routes"] = require_flag("open_routes", self.open_routes)
        require_not_negative("vehicle_cost", self.vehicle_cost)
        if self.speed is not None:
            require_positive("speed", self.speed)
        if self.service is not None:
            is_one = np.isscalar(self.service) or hasattr(self.service, "total_seconds")
            minutes = as_minutes("service", self.service) if is_one else self.service
            state["service"] = self._per_node("service", minutes)
            if not was_shift:
                require_one_service(
                    state["service"], self._per_node("service times", self.service_times)
                )
            state["service_times"] = 0.0
        if self.shift is not None and self.speed is not None:
            state["shift"] = as_minutes("shift", self.shift)
            require_positive("shift", self.shift)
            state["max_length"] = ShiftLength(self.shift * self.speed / 60)
            if self.service is not None:
                state["service_times"] = self.service * self.speed / 60
        if self.details is not None:  # They are dropped if the number of nodes has changed.
            details = Details(*self.details)
            state["details"] = details if details.fits(len(self.demands)) else None

    def _per_node(self, what: str, given: ArrayLike) -> np.ndarray:
        times = as_floats(what, given)
        if times.ndim == 0:
            times = np.full(len(self.demands), times)
        times[:1] = 0.0
        return check_numbers(what, times, self.demands.shape, 0)

    def _accept_limits(self) -> None:
        vars(self)["service_times"] = self._per_node("service times", self.service_times)
        if self.metric == "GREAT_CIRCLE" and self.speed is None and self.service_times.any():
            warnings.warn(
                "service_times and max_length are in kilometres here; for minutes, give "
                "service=, shift= and speed= instead",
                stacklevel=4,
            )
        if self.max_length is not None:
            require_positive("max_length", self.max_length)
        if self.max_vehicles is not None:
            require_whole("max_vehicles", self.max_vehicles, least=1)
            if self.max_vehicles < self.min_vehicles:
                raise InputError(
                    f"the demand needs at least {self.min_vehicles} vehicles, but the limit is "
                    f"{self.max_vehicles}; raise it, or lift it with max_vehicles=free"
                )

    @property
    def num_customers(self) -> int:
        """The number of nodes other than the depot."""
        return len(self.demands) - 1

    @property
    def min_vehicles(self) -> int:
        """The total demand over the capacity, rounded up: no solution has fewer routes."""
        by_load = -(-int(self._loads.demands.sum()) // self._loads.capacity)
        return max(by_load, min(1, self.num_customers))

    @property
    def symmetric(self) -> bool:
        """Whether every distance is the same both ways."""
        return self._distances.symmetric

    def distance(self, i: int, j: int) -> float:
        """The distance between two nodes, rounded as the instance prescribes.

        Parameters
        ----------
        i, j
            The nodes to drive from and to. 0 is the depot.

        Returns
        -------
        float
            The distance, without any ``vehicle_cost``.
        """
        return self._distances.one(i, j)

    def neighbours(self, count: int) -> np.ndarray:
        """The nearest customers of each node.

        Parameters
        ----------
        count
            How many to list for each node. Fewer are listed if the instance has too few customers.

        Returns
        -------
        numpy.ndarray
            A row for each node, with the numbers of its nearest other customers, nearest first.
        """
        return self._distances.neighbours(count)

    @cached_property
    def problem(self) -> Problem:
        """This instance as a :class:`cvrp.compiled.Problem`, the form that kernels take."""
        return Problem(
            self._distances.metric,
            self._loads.demands,
            self._loads.capacity,
            self.service_times,
            (self.max_length or math.inf) * (1 + LENGTH_TOLERANCE / 2) + self.vehicle_cost,
            self.symmetric,
        )

    @cached_property
    def _distances(self) -> Distances:
        return Distances(
            self.coordinates,
            self.matrix,
            self.metric,
            self.rounding,
            self.open_routes,
            self.vehicle_cost,
        )

    @cached_property
    def _loads(self) -> Loads:
        return whole_loads(self.demands, self.capacity)

    def __getstate__(self) -> dict[str, Any]:
        """Only the fields are copied or pickled. Cached tables are computed again when needed."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, value in state.items():
            vars(self)[name] = frozen(value) if isinstance(value, np.ndarray) else value

    def __repr__(self) -> str:
        return f"Instance({self.name!r}, {self.num_customers} customers, capacity {self.capacity})"
