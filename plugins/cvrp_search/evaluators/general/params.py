"""The settings that Python passes to the general evaluator for each slice."""

import math
from typing import NamedTuple


class Params(NamedTuple):
    """The temperature and the rules for penalties, which stay fixed during one slice.

    Attributes
    ----------
    temperature
        In units of cost.
    progress
        The share of the current annealing that is done.
    rise, fall
        The relative change of a route's penalty over one iteration per customer, while the route
        breaks that limit and while it keeps it.
    load_floor
        The least penalty on overload, as a multiple of a route's cost per customer.
    time_floor
        The least penalty on a unit of overtime.
    first_load_penalty, first_time_penalty
        The penalties of a route that is opened.
    prize_scale
        The factor by which prizes are raised in the acceptance of a trial.
    route_bonus
        What the acceptance of a trial credits for each route; see ``fitted.ROUTE_BONUS``.
    absence
        The most that a trial pays for leaving out a required order, for each unit of its weight. It
        is finite only where not all of them fit; see ``phases.shortage``.
    absence_rise
        While a vehicle is removed: what each trial adds to the cost of one order's absence.
    near_absent
        The share of those trials that ruin near that order.
    """

    temperature: float = 0.0
    progress: float = 1.0
    rise: float = 0.0
    fall: float = 0.0
    load_floor: float = 0.0
    time_floor: float = 0.0
    first_load_penalty: float = 1.0
    first_time_penalty: float = 1.0
    prize_scale: float = 1.0
    route_bonus: float = 0.0
    absence: float = math.inf
    absence_rise: float = 0.0
    near_absent: float = 0.0

    def with_penalties_times(self, load: float, time: float) -> "Params":
        """A copy whose least and first penalties are multiplied by these factors."""
        return self._replace(
            load_floor=self.load_floor * load,
            first_load_penalty=self.first_load_penalty * load,
            time_floor=self.time_floor * time,
            first_time_penalty=self.first_time_penalty * time,
        )
