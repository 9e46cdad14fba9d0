"""Breeding annealed solutions: graft a few routes of one onto another, and heal the seam."""

from typing import NamedTuple

import numpy as np

from cvrp_search.cooling import Cooling, run_slice
from cvrp_search.descent import Descent, new_descent
from cvrp_search.fleet import load_within
from cvrp_search.local_search import descend
from cvrp_search.route_exchange import graft
from cvrp_search.routes import Routes
from cvrp_search.search import Search

_MOST_ROUTES = 15
_NEIGHBOURS, _SEAM_NEIGHBOURS = 10, 6
# A child is annealed only if local search leaves it within so many units of warmth of its host.
_PROMISING = 4
_HEALING = Cooling(hot=0.12, cold=0.03, rise=0.04, fall=0.0)
_HEALING_STEPS, _SWEEPS_A_STEP = 5, 4


class Member(NamedTuple):
    length: float
    routes: Routes
    links: np.ndarray  # A number for each customer's pair of neighbours, whichever comes first.


def new_member(search: Search) -> Member:
    """The best feasible solution of the loaded plan, which must have had one."""
    length = float(search.annealer.totals["best"])
    routes = search.annealer.best()
    links = routes.links()
    return Member(length, routes, links.min(axis=0) << 32 | links.max(axis=0))


def breed(search: Search, members: list[Member]) -> None:
    """Spend the budget on children. One that beats its host replaces it.

    The worst members drop out as time passes, so that the effort ends on the best two.
    """
    descent = new_descent(search.network, search.annealer.plan, _NEIGHBOURS)
    began, size = search.progress, len(members)
    while (progress := search.progress) < 1:
        members.sort(key=lambda member: member.length)
        del members[round(size + (2 - size) * (progress - began) / (1 - began)) :]
        host, donor = search.rng.permutation(len(members))[:2]
        _make_child(search, descent, members[host], members[donor])
        if search.annealer.totals["best"] < members[host].length * (1 - 1e-12):
            child = new_member(search)
            if not any(np.array_equal(child.links, other.links) for other in members):
                members[host] = child


def _make_child(search: Search, descent: Descent, host: Member, donor: Member) -> None:
    network, annealer, rng = search.network, search.annealer, search.rng
    differing = np.flatnonzero(host.links != donor.links)
    seed = int(rng.choice(differing) if len(differing) else rng.choice(host.routes.tour))
    size = int((min(_MOST_ROUTES, host.routes.vehicles / 2) + 1) ** rng.random())
    child = graft(host.routes, donor.routes, seed, size)
    load_within(search, child.routes, 1.8 * search.price, rng.permutation(child.missing))

    moved, route_of = np.append(child.moved, seed), annealer.plan.stops["route"]
    touched = np.zeros(len(annealer.plan.routes), np.bool_)
    touched[route_of[moved]] = True
    around = np.flatnonzero(touched[route_of[: network.customers + 1]])
    descend(search, descent, rng.permutation(around))
    search.done += 2 * len(around)  # About what the descent costs, in iterations.
    if annealer.totals["length"] < host.length + _PROMISING * search.warmth:
        seam = np.union1d(moved, network.near[moved, :_SEAM_NEIGHBOURS]).astype(np.int64)
        for step in range(_HEALING_STEPS):
            climate = _HEALING.climate(search, step / (_HEALING_STEPS - 1))
            if step == _HEALING_STEPS - 1:
                climate = climate._replace(rise=0.5)
            run_slice(search, climate, seeds=seam, most=_SWEEPS_A_STEP * len(seam))
