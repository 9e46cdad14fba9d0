"""Breeding annealed solutions, by exchanging routes between two or by reheating a part of one."""

import math

import numpy as np

from cvrp_search.neighbourhoods.descent import Descent, new_descent
from cvrp_search.recombination.elite import Elite, Member, undirected_links
from cvrp_search.recombination.route_exchange import exchange_routes
from cvrp_search.search.descending import descend
from cvrp_search.search.fleet import load_within
from cvrp_search.search.local_annealing import LocalAnnealing
from cvrp_search.search.schedule import Schedule
from cvrp_search.search.state import Search
from cvrp_search.solution.loading import best_routes, current_routes, penalties

# These numbers were fitted on X, Golden, CMT and Taillard, outside their panels.
_MUTATION_SHARE = 0.35  # Of the iterations.
_MOST_ROUTES = 12
_NEIGHBOURS, _ANNEALED_NEIGHBOURS = 10, 6
_CHILD_PENALTY = 2.2
# A child is annealed if local search leaves it within so many temperature scales of its host.
_PROMISING = 8
# Only annealing counts as iterations, so after so many other children comes a mutation.
_MOST_UNPROMISING = 50
_EDUCATION = LocalAnnealing(Schedule(0.2, 0.03, 0.04, fall=0.0), steps=5, passes=8, last_rise=0.5)
_REHEATING = LocalAnnealing(Schedule(1.2, 0.1), steps=10, passes=20)
_FEWEST_REHEATED, _MOST_REHEATED = 20, 60


def best_member(search: Search) -> Member:
    """The best feasible state of the working solution, which must have had one."""
    return Member.of(best_routes(search.solution), search.solution.best_length)


def breed(search: Search, elite: Elite) -> None:
    """Spend the budget on children."""
    rng, descent = search.rng, new_descent(search.solution, _NEIGHBOURS)
    began, done_before, mutating, unpromising = search.progress, search.done, 0, 0
    while (progress := search.progress) < 1:
        elite.shrink((1 - progress) / (1 - began))
        members, done = elite.members, search.done
        is_due = mutating < _MUTATION_SHARE * (done - done_before)
        if is_due or len(members) == 1 or unpromising >= _MOST_UNPROMISING:
            parent = members[rng.integers(len(members), size=2).min()]
            _mutate(search, parent)
            mutating += search.done - done
        else:
            parent, donor = (members[k] for k in rng.permutation(len(members))[:2])
            _cross(search, descent, parent, donor)
        unpromising = 0 if search.done > done else unpromising + 1
        if elite.has_room_for(search.solution.best_length):
            elite.add(best_member(search), parent)


def _cross(search: Search, descent: Descent, host: Member, donor: Member) -> None:
    """Take a few of the donor's routes into the host, and improve the result around them."""
    rng, solution = search.rng, search.solution
    differing = np.flatnonzero(host.links != donor.links)
    centre = int(rng.choice(differing) if len(differing) else rng.choice(host.routes.tour))
    size = int((min(_MOST_ROUTES, host.routes.vehicles / 2) + 1) ** rng.random())
    child = exchange_routes(host.routes, donor.routes, centre, size)
    penalty = _CHILD_PENALTY * search.scales.penalty
    load_within(search, child.routes, penalty, rng.permutation(child.missing))
    moved = np.append(child.moved, centre)
    around = search.annealer.customers_of(solution.stops["route"][moved])
    descend(search, descent, rng.permutation(around))
    is_new = not math.isclose(solution.length, host.length, rel_tol=1e-12)
    if is_new and solution.length < host.length + _PROMISING * search.scales.temperature:
        _educate(search, moved)


def _mutate(search: Search, parent: Member) -> None:
    """Anneal the customers around a random one afresh."""
    rng, solution = search.rng, search.solution
    search.load(parent.routes)
    centre, size = rng.choice(parent.routes.tour), rng.integers(_FEWEST_REHEATED, _MOST_REHEATED)
    _REHEATING.run(search, np.append(search.data.near[centre, :size], centre))
    routes = current_routes(solution)
    moved = np.flatnonzero(undirected_links(routes) != parent.links)
    if len(moved):
        # Loading forgets the parent, so that a worse child can be this solution's best.
        search.load(routes, adapted=penalties(solution))
        _educate(search, moved)


def _educate(search: Search, moved: np.ndarray) -> None:
    """Anneal briefly around some customers."""
    near = search.data.near[moved, :_ANNEALED_NEIGHBOURS]
    _EDUCATION.run(search, np.union1d(moved, near))
