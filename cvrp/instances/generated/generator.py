"""Random instances after Uchoa et al. (2017), the recipe of set X."""

import math
from dataclasses import asdict, dataclass

import numpy as np

from cvrp.errors import require_choice, require_positive, require_whole
from cvrp.formats.vrplib.writer import format_vrplib
from cvrp.instances.generated.features import with_features
from cvrp.model.instance import Instance

DEPOTS = ("central", "eccentric", "random")
CLUSTERED_SHARE = {"random": 0.0, "clustered": 1.0, "mixed": 0.5}
DEMAND_RANGES = {
    "unit": (1, 1),
    "1-10": (1, 10),
    "5-10": (5, 10),
    "1-100": (1, 100),
    "50-100": (50, 100),
}
DEMAND_LAWS = (*DEMAND_RANGES, "quadrant", "many_small")


@dataclass(frozen=True)
class Recipe:
    """The traits of a generated instance; ``docs/guides/instances.md`` describes each.

    The paper stops at 1,000 customers on a grid of side 1,000. Beyond that size, the grid and
    the reach of each cluster grow so that the density of customers stays the same.
    """

    customers: int = 100
    depot: str = "random"
    positions: str = "mixed"
    clusters: int = 5
    demands: str = "1-100"
    route_size: float = 10
    seed: int = 0
    features: str = ""  # Names from `cvrp.FEATURES`, with commas between them.

    def __post_init__(self) -> None:
        require_whole("customers", self.customers, least=1)
        require_choice("depot position", self.depot, DEPOTS)
        require_choice("positions", self.positions, CLUSTERED_SHARE)
        require_whole("clusters", self.clusters, least=1)
        require_choice("demand law", self.demands, DEMAND_LAWS)
        require_positive("route_size", self.route_size)
        require_whole("seed", self.seed, least=0)

    def instance(self, name: str) -> Instance:
        """Draw the instance. The same recipe always gives the same one."""
        # RandomState's streams are frozen across numpy versions; Generator's are not.
        rng = np.random.RandomState(np.random.PCG64(self.seed))
        side = round(1000 * math.sqrt(max(1.0, self.customers / 1000)))
        points = self._points(rng, side)
        demands = np.r_[0, self._demands(rng, points[1:], side)]
        capacity = max(demands.max(), math.ceil(self.route_size * demands.sum() / self.customers))
        plain = Instance.from_coordinates(points, demands, capacity, metric="EUC_2D", name=name)
        named = str(self.features).strip("[]").split(",")
        return with_features(plain, named, rng) if self.features else plain

    @property
    def command(self) -> str:
        """The command that generates the instance."""
        traits = " ".join(f"{key}={value}" for key, value in asdict(self).items() if value != "")
        return f"cvrp generate {traits}"

    def text(self, name: str) -> str:
        """The instance as a VRPLIB file, with the recipe in its comment."""
        return format_vrplib(self.instance(name), self.command)

    def _points(self, rng: np.random.RandomState, side: int) -> np.ndarray:
        corner = {"central": side // 2, "eccentric": 0}.get(self.depot)
        depot = rng.randint(0, side + 1, (1, 2)) if corner is None else np.full((1, 2), corner)
        clustered = round(self.customers * CLUSTERED_SHARE[self.positions])
        seeds = min(self.clusters, clustered)
        points = _scatter(rng, depot, seeds, side, centres=None)
        points = _scatter(rng, points, clustered - seeds, side, centres=points[1:])
        return _scatter(rng, points, self.customers - clustered, side, centres=None)

    def _demands(self, rng: np.random.RandomState, points: np.ndarray, side: int) -> np.ndarray:
        def uniform(low: int, high: int) -> np.ndarray:
            return rng.randint(low, high + 1, len(points))

        if self.demands == "quadrant":
            east, north = (points >= side / 2).T
            return np.where(east == north, uniform(51, 100), uniform(1, 50))
        if self.demands == "many_small":
            small = rng.permutation(len(points)) < rng.uniform(0.7, 0.95) * len(points)
            return np.where(small, uniform(1, 10), uniform(50, 100))
        return uniform(*DEMAND_RANGES[self.demands])


def _scatter(
    rng: np.random.RandomState, taken: np.ndarray, count: int, side: int, centres: np.ndarray | None
) -> np.ndarray:
    """Add distinct grid points: uniform ones, or ones whose density decays around centres."""
    wanted = len(taken) + count
    while len(taken) < wanted:
        drawn = rng.randint(0, side + 1, (max(1000, count), 2))
        if centres is not None:
            reach = 40 * side / 1000
            pull = sum(np.exp(-np.hypot(*(drawn - centre).T) / reach) for centre in centres)
            drawn = drawn[rng.random_sample(len(drawn)) < pull]
        taken = np.r_[taken, drawn]
        first = np.unique(taken[:, 0] * (side + 1) + taken[:, 1], return_index=True)[1]
        taken = taken[np.sort(first)[:wanted]]
    return taken
