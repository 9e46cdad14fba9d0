"""Breeding annealed solutions: exchange a few routes between two, and educate the child."""

from typing import NamedTuple

import numpy as np

from cvrp_search.neighbourhoods.descent import Descent, new_descent
from cvrp_search.recombination.route_exchange import exchange_routes
from cvrp_search.search.annealing import run_slice
from cvrp_search.search.descending import descend
from cvrp_search.search.fleet import load_within
from cvrp_search.search.schedule import Schedule
from cvrp_search.search.state import Search
from cvrp_search.solution.loading import best_routes
from cvrp_search.solution.routes import Routes

# These numbers were fitted on set X, outside its panel.
_MOST_ROUTES = 15
_NEIGHBOURS, _ANNEALED_NEIGHBOURS = 10, 6
_CHILD_PENALTY = 1.8
# A child is annealed if local search leaves it within so many temperature scales of its host.
_PROMISING = 4
# Only annealing counts as iterations, so after so many others, any child is annealed.
_MOST_UNPROMISING = 50
_SCHEDULE = Schedule(hot=0.12, cold=0.03, rise=0.04, fall=0.0)
_STEPS, _ITERATIONS_PER_CUSTOMER, _LAST_RISE = 5, 4, 0.5


class Parent(NamedTuple):
    length: float
    routes: Routes
    links: np.ndarray  # A number for each customer's pair of neighbours, whichever comes first.


def new_parent(search: Search) -> Parent:
    """The best feasible state of the working solution, which must have had one."""
    routes = best_routes(search.solution)
    links = routes.links()
    return Parent(search.solution.best_length, routes, links.min(axis=0) << 32 | links.max(axis=0))


def breed(search: Search, parents: list[Parent]) -> None:
    """Spend the budget on children. One that beats its host replaces it.

    The worst parents drop out as time passes, so that the effort ends on the best two.
    """
    solution, descent = search.solution, new_descent(search.solution, _NEIGHBOURS)
    began, size, unpromising = search.progress, len(parents), 0
    while (progress := search.progress) < 1:
        parents.sort(key=lambda parent: parent.length)
        del parents[round(size + (2 - size) * (progress - began) / (1 - began)) :]
        host, donor = search.rng.permutation(len(parents))[:2]
        moved = _make_child(search, descent, parents[host], parents[donor])
        promising = solution.length < parents[host].length + _PROMISING * search.scales.temperature
        unpromising = 0 if promising else (unpromising + 1) % _MOST_UNPROMISING
        if not unpromising:
            _anneal_around(search, moved)
        if solution.best_length < parents[host].length * (1 - 1e-12):
            child = new_parent(search)
            if not any(np.array_equal(child.links, other.links) for other in parents):
                parents[host] = child


def _make_child(search: Search, descent: Descent, host: Parent, donor: Parent) -> np.ndarray:
    """Load a child and take it to a local optimum. Returns the customers who changed routes."""
    rng = search.rng
    differing = np.flatnonzero(host.links != donor.links)
    centre = int(rng.choice(differing) if len(differing) else rng.choice(host.routes.tour))
    size = int((min(_MOST_ROUTES, host.routes.vehicles / 2) + 1) ** rng.random())
    child = exchange_routes(host.routes, donor.routes, centre, size)
    penalty = _CHILD_PENALTY * search.scales.penalty
    load_within(search, child.routes, penalty, rng.permutation(child.missing))
    moved = np.append(child.moved, centre)
    around = search.annealer.customers_of(search.solution.stops["route"][moved])
    descend(search, descent, rng.permutation(around))
    return moved


def _anneal_around(search: Search, customers: np.ndarray) -> None:
    near = search.data.near[customers, :_ANNEALED_NEIGHBOURS]
    centres = np.union1d(customers, near).astype(np.int64)
    for step in range(_STEPS):
        params = _SCHEDULE.params(search.scales, step / (_STEPS - 1))
        if step == _STEPS - 1:
            params = params._replace(rise=_LAST_RISE)
        run_slice(search, params, _ITERATIONS_PER_CUSTOMER * len(centres), centres)
