"""The cooling schedule, and the calibration that adapts it to the instance and the budget."""

import math
from dataclasses import dataclass

from cvrp_search import fitted
from cvrp_search.ruin_recreate.params import AnnealingParams
from cvrp_search.ruin_recreate.penalties import FORBIDDEN, HIGHEST_PENALTY
from cvrp_search.search.scales import Scales, measure
from cvrp_search.search.state import Search

_ITERATIONS_PER_CUSTOMER, _LEAST_ITERATIONS = 4, 9000
_MOST_OF_BUDGET = 0.1


@dataclass(frozen=True)
class Schedule:
    """Geometric cooling from ``hot`` to ``cold``, with the rules for penalties.

    Attributes
    ----------
    hot, cold
        The first and the last temperature, as multiples of ``Scales.temperature``.
    rise, fall
        The rates at which the penalties of infeasible routes rise and those of feasible routes
        fall.
    load_bonus
        The reward for load at the start, as a multiple of route length / capacity.
    """

    hot: float = fitted.HOT
    cold: float = fitted.COLD
    rise: float = fitted.PENALTY_RISE
    fall: float = fitted.PENALTY_FALL
    load_bonus: float = 0.0

    @classmethod
    def for_budget(cls, search: Search, iterations_per_customer: float) -> "Schedule":
        """The schedule whose temperatures suit the instance and this number of iterations."""
        scales, iterations = search.scales, max(iterations_per_customer, 1e-9)
        hot = fitted.first_temperature(scales.size, scales.route_size, iterations)
        cold = fitted.last_temperature(scales.size, scales.median_arc, scales.temperature)
        return cls(hot=max(hot, cold), cold=cold)

    def params(self, scales: Scales, progress: float) -> AnnealingParams:
        """The temperature and the rules for penalties once the share ``progress`` is done.

        temperature = scales.temperature * hot * (cold / hot) ** progress
        """
        return AnnealingParams(
            temperature=scales.temperature * self.hot * (self.cold / self.hot) ** progress,
            progress=progress,
            rise=self.rise,
            fall=self.fall * scales.fall if scales.penalty[0] < HIGHEST_PENALTY else 0.0,
            floor=scales.floor,
            load_bonus=self.load_bonus * max(0.0, 1 - progress / fitted.BONUS_ENDS),
        )


def calibrate(search: Search) -> float:
    """Improve the start greedily, then measure the instance's scales and the search's speed.

    This takes at most 10% of the budget. Returns the estimated number of iterations per customer
    that the rest of the budget allows.
    """
    search.load(search.best, FORBIDDEN)
    started, customers = search.progress, search.data.customers
    until = started + _MOST_OF_BUDGET * (1 - started)
    enough = max(_ITERATIONS_PER_CUSTOMER * customers, _LEAST_ITERATIONS)
    enough = min(enough, math.ceil(_MOST_OF_BUDGET * search.iterations_left))
    while search.done < enough and search.progress < until:
        with search.charged() as annealer:
            annealer.descend(enough - search.done)
    search.use_scales(measure(search.solution))
    spent = max(search.progress - started, 1e-12)
    return search.done / customers * (1 - search.progress) / spent
