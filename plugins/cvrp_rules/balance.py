"""Even working times."""

import math
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from cvrp import InputError, Instance, RouteView
from cvrp_rules.reading import minutes

# Beyond so many days, the cost follows its tangent. The length of a closed road would otherwise
# leave no precision for any other cost.
_LINEAR_FROM = 4.0


@dataclass(frozen=True)
class Balance:
    """Routes of uneven durations cost more than even ones.

    cost = weight * rate * day * ((duration / day)^8 + 7) / 8, where rate is what a unit of time of
    driving costs. The power makes a minute cost more on a long route than on a short one. The
    constant charges for each route, so that more and shorter routes are no way out: for a given
    total of work, the sum is least if every route lasts one ``day``.

    Parameters
    ----------
    weight
        How much evenness counts against the other costs.
    day
        How long a route should last, such as ``300`` or ``"5h"``. A shorter day uses more vehicles.
        By default it is estimated for the fewest vehicles that the loads and the shifts allow.
    """

    weight: float = 2.0
    day: Any = None
    rate: float = field(default=1.0, init=False, compare=False)

    def __post_init__(self) -> None:
        if not 0 <= self.weight < math.inf:
            raise ValueError("weight must be at least 0")

    def prepare(self, instance: Instance) -> Self:
        day, rate = _usual_day_and_rate(instance)
        if self.day is not None and not 0 < (day := minutes("day", self.day)) < math.inf:
            raise InputError("day must be above 0")
        ready = replace(self, day=day)
        vars(ready)["rate"] = rate
        return ready

    def cost(self, route: RouteView) -> float:
        days = route.duration / self.day
        curved = min(days, _LINEAR_FROM)
        share = (curved**8 + 7) / 8 + curved**7 * (days - curved)
        return float(self.weight * self.rate * self.day * share)


def _usual_day_and_rate(instance: Instance) -> tuple[float, float]:
    """Estimates of a route's duration (Daganzo, 1984), and of the cost of a unit of its driving.

    duration = the way out and back + the route's share of all service and of all driving between
    customers. A drive between customers is taken to be as long as one to the second nearest.
    Medians are used, because a closed road has a huge length.
    """
    general, customers = instance.general, np.arange(1, instance.num_customers + 1)
    if len(customers) < 2:
        return 1.0, 0.0
    vehicles = general.vehicles
    kind = int(vehicles["count"].argmax())
    own = vehicles[kind]
    lengths, times = general.legs(general.depots["place"][:, None], customers, kind)
    radius, reach = np.median(lengths.min(axis=0)), np.median(times.min(axis=0))
    rate = own["distance_cost"] * (radius / reach if reach else 1) + own["time_cost"]

    steps = general.legs(customers, instance.neighbours(2)[1:, -1], kind)[1]
    stays = general.service_by_type[kind, 1:] + general.setup_by_type[kind, 1:]
    work = (np.minimum(steps, 2 * reach) + stays).sum() / max(instance.min_vehicles, 1)
    trips = np.clip(
        general.deliveries.sum(axis=0) / general.capacities[kind].clip(1), 1, None
    ).max()
    trips = np.clip(trips / max(instance.min_vehicles, 1), 1, own["trips"])
    day = work + trips * (2 * reach + own["loading"])
    # A route that serves both early and late windows lasts at least from the one to the other.
    day = max(day, general.windows[:, 0].max() - general.windows[:, 1].min())
    longest = np.minimum(vehicles["shift"], vehicles["last_end"] - vehicles["first_start"]).max()
    return float(min(day, longest) or 1), float(rate + own["driving_cost"] or 1)
