"""Solving a smaller instance first, in which each string of very close customers is one customer.

Where customers lie in dense groups, the cost depends on which routes visit which groups. A trial
that moves ten customers seldom changes that, but one that moves ten strings does.
"""

import math
from collections.abc import Iterable

import numpy as np

from cvrp import Context, Improver, Instance, Solution
from cvrp_kernels.giant_tour import cut_tour, join_routes
from cvrp_search import fitted
from cvrp_search.engine.solution.loading import current_routes
from cvrp_search.engine.solution.routes import Routes
from cvrp_search.evaluators.plain.search import PlainSearch


class Contraction:
    """The instance that has one customer for each string, with its demand and centre of gravity.

    String ``k`` of the ``routes`` is customer ``k + 1``, and ``start`` has those routes.
    """

    def __init__(self, search: PlainSearch, routes: Routes, strings: Routes) -> None:
        instance, data, self._strings = search.instance, search.data, strings
        self._points = data.coordinates
        centres = strings.sums(self._points) / np.diff(strings.cuts)[:, None]
        self._centres = np.r_[self._points[:1], centres]
        smaller = Instance.from_coordinates(
            self._centres,
            np.r_[0, strings.sums(data.demands)],
            data.capacity,
            metric=instance.metric,
            rounding=instance.rounding,
            open_routes=instance.open_routes,
            vehicle_cost=instance.vehicle_cost,
            max_vehicles=min(search.fleet, strings.vehicles),
        )
        cuts = np.searchsorted(strings.cuts, routes.cuts)
        self.start = Solution(smaller, cut_tour(np.arange(strings.vehicles) + 1, cuts))

    def expand(self, routes: Iterable[Iterable[int]]) -> Routes:
        """Replace each customer by its string, turned in the direction in which the route runs."""
        contracted = Routes(*join_routes([own for own in map(list, routes) if own]))
        tour, cuts = self._strings.take(contracted.tour - 1)
        before, after = self._centres[contracted.links()[:, contracted.tour]]
        firsts, lasts, sizes = cuts[:-1], cuts[1:] - 1, np.diff(cuts)
        along = self._points[tour[lasts]] - self._points[tour[firsts]]
        is_turned = np.repeat((along * (after - before)).sum(axis=1) < 0, sizes)
        places = np.arange(len(tour))
        places = np.where(is_turned, np.repeat(firsts + lasts, sizes) - places, places)
        return Routes(tour[places], cuts[contracted.cuts])


def short_strings(search: PlainSearch, routes: Routes) -> Routes:
    """Cut the working solution's ``routes`` into strings of a small length and a small demand."""
    longest = fitted.STRING_LENGTH * search.unit
    heaviest = fitted.STRING_LOAD * search.data.capacity
    arcs, demands = search.solution.stops["into"][routes.tour], search.data.demands[routes.tour]
    arcs[routes.cuts[:-1]] = math.inf
    starts, length, load = [], 0.0, 0
    for place, (arc, demand) in enumerate(zip(arcs.tolist(), demands.tolist(), strict=True)):
        length, load = length + arc, load + demand
        if length > longest or load > heaviest:
            starts.append(place)
            length, load = 0.0, demand
    return Routes(routes.tour, np.array([*starts, len(routes.tour)]))


def solve_contracted(search: PlainSearch, improver: Improver, per_customer: float) -> bool:
    """Let ``improver`` solve the contracted instance in a share of the budget; load its result.

    Returns whether the instance suits contraction. The working solution must be feasible.
    """
    instance, context = search.instance, search.context
    is_plain = instance.matrix is None and math.isinf(search.data.max_length)
    if not is_plain or instance.num_customers < fitted.FEWEST_CONTRACTED:
        return False
    routes = current_routes(search.solution)
    strings = short_strings(search, routes)
    if strings.vehicles * fitted.least_contraction(per_customer) > instance.num_customers:
        return False
    contraction, share = Contraction(search, routes, strings), fitted.CONTRACTED_SHARE
    own = Context(
        search.rng,
        seconds=share * context.seconds_left,
        iterations=context.iterations and int(share * search.iterations_left),
        threads=context.threads,
        on_report=lambda found: search.load_routes(contraction.expand(found)),
    )
    # After Ctrl-C, the expanded routes are cooled from this temperature.
    search.temperature = fitted.EXPANDED_HOT * search.unit
    try:
        found = improver.improve(contraction.start.instance, contraction.start, own)
    finally:
        search.done += own.records.get("iterations", 0)
    search.load_routes(contraction.expand(found))
    return True
