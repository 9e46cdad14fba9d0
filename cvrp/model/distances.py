"""The distances of one instance: a matrix while it is small, and on demand when it is large."""

from functools import cached_property

import numpy as np

from cvrp.compiled import metric as rules
from cvrp.compiled.metric import Metric
from cvrp.errors import require_choice
from cvrp.model.arrays import frozen
from cvrp.model.closed_roads import with_long_closed_roads
from cvrp.model.neighbours import nearest_in_matrix, nearest_in_space

# Instances given by coordinates get a matrix up to this many nodes (50 MB).
DENSE_LIMIT = 2500

# TSPLIB's EDGE_WEIGHT_TYPE: the formula, and the rounding that the format prescribes.
METRICS = {
    "EUC_2D": (rules.EUCLIDEAN, rules.NEAREST),
    "EXACT_2D": (rules.EUCLIDEAN, rules.EXACT),
    "CEIL_2D": (rules.EUCLIDEAN, rules.UP),
    "FLOOR_2D": (rules.EUCLIDEAN, rules.DOWN),  # LKH-3's.
    "MAN_2D": (rules.MANHATTAN, rules.NEAREST),
    "MAX_2D": (rules.MAXIMUM, rules.NEAREST),
    "ATT": (rules.PSEUDO_EUCLIDEAN, rules.UP),
    "GEO": (rules.GEOGRAPHIC, rules.NEXT_ABOVE),
    "GREAT_CIRCLE": (rules.GREAT_CIRCLE, rules.EXACT),  # Ours: decimal degrees to kilometres.
    "EXPLICIT": (rules.EUCLIDEAN, rules.EXACT),
}
ROUNDINGS = {
    "file": None,
    "round": rules.NEAREST,
    "floor": rules.DOWN,
    "exact": rules.EXACT,
    "dimacs": rules.TENTH_DOWN,
}

_NOTHING = frozen(np.empty((0, 0)))


def rounding_rule(metric: str, rounding: str) -> int:
    """The rule that a ``rounding=`` setting amounts to under a metric."""
    require_choice("metric", metric, METRICS)
    require_choice("rounding", rounding, ROUNDINGS)
    chosen = ROUNDINGS[rounding]
    return METRICS[metric][1] if chosen is None else chosen


class Distances:
    """Distances from a matrix if there is one, else from coordinates. Tables are built lazily.

    Open routes and a cost for each vehicle change only the arcs at the depot. The cost is halved
    between a route's first and last arc, which keeps distances symmetric. Only kernels see it.
    Any places after the first ``nodes`` are further depots. The ``closed`` roads are very long.
    """

    def __init__(
        self,
        coordinates: np.ndarray | None,
        matrix: np.ndarray | None,
        metric: str,
        rounding: str,
        open_routes: bool,
        vehicle_cost: float,
        nodes: int,
        closed: np.ndarray | None,
    ) -> None:
        self._open, self._depot_cost = open_routes, float(vehicle_cost) / 2
        rule, formula = rounding_rule(metric, rounding), METRICS[metric][0]
        if matrix is not None:
            if rule != rules.EXACT:
                matrix = matrix.copy()
                rules.round_in_place(matrix.reshape(-1), rule)
            self._source = Metric(frozen(matrix), _NOTHING, formula, rule)
        else:
            assert coordinates is not None
            points = np.radians(coordinates) if formula == rules.GREAT_CIRCLE else coordinates
            points = _radians(points) if formula == rules.GEOGRAPHIC else points
            self._source = Metric(_NOTHING, frozen(points), formula, rule)
        if closed is not None:
            if matrix is None:
                rules.fill_matrix(self._source, matrix := np.empty(closed.shape))
            matrix = with_long_closed_roads(matrix, closed, vehicle_cost)
            self._source = Metric(frozen(matrix), _NOTHING, formula, rule)
        self._neighbours: np.ndarray | None = None
        self._nodes = nodes
        self.places = max(len(self._source.matrix), len(self._source.points))

    @cached_property
    def metric(self) -> Metric:
        """What kernels read distances from."""
        source, nodes = self._source, len(self._source.points)
        is_plain = not (self._open or self._depot_cost)
        if 0 < nodes <= DENSE_LIMIT:
            rules.fill_matrix(source, matrix := np.empty((nodes, nodes)))
        elif is_plain:
            return source
        elif nodes:
            is_euclidean = source.formula == rules.EUCLIDEAN
            formula = rules.EUCLIDEAN_WITH_DEPOT if is_euclidean else source.formula
            return source._replace(
                formula=formula, depot_cost=self._depot_cost, open_routes=self._open
            )
        else:
            matrix = source.matrix.copy()
        if not is_plain:
            matrix[1:, 0] = self._depot_cost + (0.0 if self._open else matrix[1:, 0])
            matrix[0, 1:] += self._depot_cost
        return source._replace(matrix=frozen(matrix))

    @property
    def matrix(self) -> np.ndarray:
        """The rounded lengths of all roads. It is empty if they are computed from coordinates."""
        return self._source.matrix

    @property
    def symmetric(self) -> bool:
        return not self._open and self._source_is_symmetric

    @cached_property
    def _source_is_symmetric(self) -> bool:
        return np.array_equal(self._source.matrix, self._source.matrix.T)

    def one(self, i: int, j: int) -> float:
        if len(self.metric.matrix) == self._nodes and not self._depot_cost:
            return self.metric.matrix.item(i, j)
        places = range(self.places)
        if self._open and not 0 < places[j] < self._nodes:
            return 0.0
        return float(rules.distance(self._source, places[i], places[j]))

    def many(self, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
        """The lengths of the arcs between two arrays of valid nodes."""
        lengths = np.empty(len(tails))
        rules.fill_pairs(self._source, tails, heads, lengths)
        if self._open:
            lengths[(heads == 0) | (heads >= self._nodes)] = 0.0
        return lengths

    def neighbours(self, count: int) -> np.ndarray:
        """A row of nearest customers for each node; see ``Instance.neighbours``."""
        nodes = self._nodes
        count = max(0, min(count, nodes - 2))
        # Only a list of the same length is reused. Cutting a longer one could break ties
        # differently.
        if self._neighbours is None or self._neighbours.shape[1] != count:
            if count == 0:
                found = np.empty((nodes, 0), np.int32)
            elif len(self.metric.matrix):
                matrix = self._source.matrix if len(self._source.matrix) else self.metric.matrix
                if self.places > nodes:
                    matrix = frozen(matrix[:nodes, :nodes].copy())
                found = nearest_in_matrix(matrix, count, self._source_is_symmetric)
            else:
                found = nearest_in_space(
                    self._source._replace(points=self._source.points[:nodes]), count
                )
            self._neighbours = frozen(found)
        return self._neighbours


def _radians(coordinates: np.ndarray) -> np.ndarray:
    """Convert TSPLIB's ``DDD.MM`` angles, with its own value of pi."""
    degrees = np.trunc(coordinates)
    return 3.141592 * (degrees + 5.0 * (coordinates - degrees) / 3.0) / 180.0
