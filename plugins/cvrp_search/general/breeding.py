"""The breeding phase of the general search: crossover by route exchange, and local annealing."""

import math

import numpy as np

from cvrp_search import fitted
from cvrp_search.general.search import GeneralSearch
from cvrp_search.recombination.elite import Elite, Member, undirected_links
from cvrp_search.recombination.route_exchange import exchange_routes
from cvrp_search.search.annealing import anneal
from cvrp_search.search.base import Schedule
from cvrp_search.solution.routes import Plan

_REPAIR_RISE, _REPAIR_PASSES = 3.0, 4


def anneal_and_breed(search: GeneralSearch, count: int, share: float, per_customer: float) -> None:
    """Anneal ``count`` solutions from one start in a ``share`` of the budget, then breed them.

    With prizes, members serve different customers and cannot be crossed, so the annealings take the
    whole budget. If the first one ends infeasible, one long annealing follows instead.
    """
    share = 1.0 if search.has_optional else share
    start, began, members = search.annealer.current(), search.progress, []
    usual = search.schedule(per_customer * share / count)
    for number in range(count):
        search.load(start)
        hot = fitted.GENERAL_HOTTEST * (usual.hot / fitted.GENERAL_HOTTEST) ** (number % 3 / 2)
        until = 1 - (1 - began) * (1 - share * (number + 1) / count)
        anneal(search, Schedule(max(hot, fitted.MEMBER_COLD), fitted.MEMBER_COLD), until)
        if search.solution.best_length == math.inf and number == 0:
            anneal(search, search.schedule(per_customer))
            return
        if search.solution.best_length < math.inf and not search.has_optional:
            members.append(_best_member(search))
    if members:
        _breed(search, Elite(members, fitted.ROOM_PER_MEMBER * count))


def _best_member(search: GeneralSearch) -> Member:
    """The working solution's best feasible state, as a member for the elite. It must exist."""
    routes, types, _ = search.annealer.best()
    return Member.of(routes, search.solution.best_length)._replace(types=types)


def _breed(search: GeneralSearch, elite: Elite) -> None:
    """Create children from the elite and add the good ones to it, until the budget is spent.

    All members must serve all customers.
    """
    rng, began, done_before, mutating = search.rng, search.progress, search.done, 0
    while (progress := search.progress) < 1:
        elite.shrink((1 - progress) / (1 - began))
        members, done = elite.members, search.done
        if mutating < fitted.GENERAL_MUTATION_SHARE * (done - done_before) or len(members) == 1:
            parent = members[rng.integers(len(members), size=2).min()]
            _mutate(search, parent)
            mutating += search.done - done
        else:
            parent, donor = (members[k] for k in rng.permutation(len(members))[:2])
            _cross(search, parent, donor)
        if elite.has_room_for(search.solution.best_length):
            elite.add(_best_member(search), parent)


def _cross(search: GeneralSearch, host: Member, donor: Member) -> None:
    """Make a child in the working solution: the host, with a few routes replaced by the donor's."""
    rng = search.rng
    differing = np.flatnonzero(host.links != donor.links)
    centre = int(rng.choice(differing) if len(differing) else rng.choice(host.routes.tour))
    size = int((min(fitted.MOST_EXCHANGED_ROUTES, host.routes.vehicles / 2) + 1) ** rng.random())
    child = exchange_routes(host.routes, donor.routes, centre, size)
    firsts = child.routes.tour[child.routes.cuts[:-1]]
    types = np.where(child.from_donor, _types_by_customer(donor), _types_by_customer(host))
    search.load_and_complete(Plan(child.routes, types[firsts]), search.settled)
    _educate(search, np.append(child.moved, centre))


def _types_by_customer(member: Member) -> np.ndarray:
    """The vehicle type of each customer's route."""
    types = np.zeros(len(member.links), np.int64)
    types[member.routes.tour] = member.types.repeat(np.diff(member.routes.cuts))
    return types


def _mutate(search: GeneralSearch, parent: Member) -> None:
    """Make a child in the working solution by annealing the customers around a random one."""
    rng = search.rng
    search.load(Plan(parent.routes, parent.types), search.settled)
    centre = rng.choice(parent.routes.tour)
    near = search.data.near[centre, : rng.integers(fitted.FEWEST_REHEATED, fitted.MOST_REHEATED)]
    _anneal_around(
        search, np.append(near, centre), fitted.GENERAL_REHEATING, fitted.GENERAL_REHEATING_PASSES
    )
    plan = search.annealer.current()
    if search.state.missing:
        return
    if len(moved := np.flatnonzero(undirected_links(plan.routes) != parent.links)):
        search.load(plan)  # This forgets the parent, so that a worse child can be the best.
        _educate(search, moved)


def _educate(search: GeneralSearch, moved: np.ndarray) -> None:
    """Anneal briefly around the customers ``moved``, and then repair what is still infeasible."""
    centres = np.union1d(moved, search.data.near[moved, : fitted.GENERAL_EDUCATED_NEIGHBOURS])
    _anneal_around(search, centres, fitted.GENERAL_EDUCATION, fitted.GENERAL_EDUCATION_PASSES)
    if search.state.infeasible and search.progress < 1:
        centres = search.annealer.troubled()
        params = search.settled._replace(temperature=0.0, rise=_REPAIR_RISE, fall=0.0)
        search.run(params, _REPAIR_PASSES * len(centres), centres, stock=True)


def _anneal_around(
    search: GeneralSearch, centres: np.ndarray, temperatures: tuple[float, ...], passes: int
) -> None:
    """At each temperature, make ``passes`` trials for each of the ``centres``."""
    for step, temperature in enumerate(temperatures):
        if search.progress < 1:
            params = search.settled._replace(
                temperature=float(temperature * search.unit),
                progress=step / (len(temperatures) - 1),
            )
            search.run(params, passes * len(centres), centres.astype(np.int64))
