"""The breeding phase of ``auto``: crossover by route exchange, and mutation by local annealing."""

import math
from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from cvrp_search import fitted
from cvrp_search.neighbourhoods.descent import Descent, new_descent
from cvrp_search.recombination.elite import Elite, Member, undirected_links
from cvrp_search.recombination.route_exchange import exchange_routes
from cvrp_search.search.base import Schedule
from cvrp_search.search.descending import descend
from cvrp_search.search.fleet import load_within
from cvrp_search.search.state import PlainSearch
from cvrp_search.search.team import Team
from cvrp_search.solution.loading import best_routes, current_routes, penalties

# Only annealed children use up iterations. A mutation follows this many other children, so that an
# iteration budget always ends.
_MOST_UNPROMISING = 50


class LocalAnnealing(NamedTuple):
    """A short annealing whose trials are centred on a few customers, so the rest stays as it is."""

    schedule: Schedule
    steps: int  # The number of temperatures, from the schedule's hot to its cold.
    passes: int  # The trials per centre at each temperature.
    rises: tuple[float, float] | None = None  # The penalties' rise, and that at the last step.

    def run(self, search: PlainSearch, centres: np.ndarray) -> None:
        """Anneal the working solution, drawing each trial's centre from ``centres``."""
        centres = centres.astype(np.int64)
        for progress in np.linspace(0, 1, self.steps):
            if search.context.seconds_left <= 0:
                return
            params = search.params_at(self.schedule, progress)
            if self.rises is not None:
                params = params._replace(rise=self.rises[int(progress)], fall=0.0)
            search.run(params, self.passes * len(centres), centres)


_EDUCATION = LocalAnnealing(
    Schedule(fitted.EDUCATION_HOT, fitted.EDUCATION_COLD),
    fitted.EDUCATION_STEPS,
    fitted.EDUCATION_PASSES,
    (fitted.EDUCATION_RISE, fitted.EDUCATION_LAST_RISE),
)
_REHEATING = LocalAnnealing(
    Schedule(fitted.REHEATING_HOT, fitted.REHEATING_COLD),
    fitted.REHEATING_STEPS,
    fitted.REHEATING_PASSES,
)


def best_member(search: PlainSearch) -> Member:
    """The working solution's best feasible state, as a member for the elite. It must exist."""
    return Member.of(best_routes(search.solution), search.solution.best_length)


def breed(team: Team[PlainSearch], elite: Elite) -> None:
    """Create children from the elite and add the good ones to it, until the budget is spent.

    With several threads, each breeds from its own copy of the elite, and after each round its
    children are offered to the common one.
    """
    search, began = team.search, team.search.progress
    if team.size == 1:
        _breed_until(search, elite, began, 1.0)
    while search.progress < 1:
        until = min(1.0, search.progress + (1 - began) / fitted.BREEDING_ROUNDS)
        rounds = team.run(partial(_breed_in_copy, elite, began, until))
        elite.shrink((1 - until) / (1 - began))
        for child, parent in chain(*rounds):
            elite.add(child, parent)


def _breed_in_copy(
    elite: Elite, began: float, until: float, search: PlainSearch, _: int
) -> list[tuple[Member, Member]]:
    return _breed_until(search, elite.copy(), began, until)


def _breed_until(
    search: PlainSearch, elite: Elite, began: float, until: float
) -> list[tuple[Member, Member]]:
    """Breed up to the progress ``until``. Returns the children that entered, with their parents.

    A fixed share of the iterations goes to mutations of one member, and the rest to crossovers of
    two. ``began`` is the progress at which the elite was founded.
    """
    rng, descent = search.rng, new_descent(search.solution, fitted.CHILD_NEIGHBOURS)
    done_before, mutating, unpromising, entered = search.done, 0, 0, []
    while (progress := search.progress) < until:
        elite.shrink((1 - progress) / (1 - began))
        members, done = elite.members, search.done
        is_due = mutating < fitted.MUTATION_SHARE * (done - done_before)
        if is_due or len(members) == 1 or unpromising >= _MOST_UNPROMISING:
            parent = members[rng.integers(len(members), size=2).min()]
            _mutate(search, parent)
            mutating += search.done - done
        else:
            parent, donor = (members[k] for k in rng.permutation(len(members))[:2])
            _cross(search, descent, parent, donor)
        unpromising = 0 if search.done > done else unpromising + 1
        if elite.has_room_for(search.solution.best_length):
            child = best_member(search)
            if elite.add(child, parent):
                entered.append((child, parent))
    return entered


def _cross(search: PlainSearch, descent: Descent, host: Member, donor: Member) -> None:
    """Make a child in the working solution: the host, with a few routes replaced by the donor's.

    Local search then improves the changed routes. If the child is new and close to the host's cost,
    it is also annealed briefly.
    """
    rng, solution = search.rng, search.solution
    differing = np.flatnonzero(host.links != donor.links)
    centre = int(rng.choice(differing) if len(differing) else rng.choice(host.routes.tour))
    size = int((min(fitted.MOST_EXCHANGED_ROUTES, host.routes.vehicles / 2) + 1) ** rng.random())
    child = exchange_routes(host.routes, donor.routes, centre, size)
    penalty = fitted.CHILD_PENALTY * search.scales.penalty
    load_within(search, child.routes, penalty, rng.permutation(child.missing))
    moved = np.append(child.moved, centre)
    around = search.annealer.customers_of(solution.stops["route"][moved])
    descend(search, descent, rng.permutation(around))
    is_new = not math.isclose(solution.length, host.length, rel_tol=1e-12)
    if is_new and solution.length < host.length + fitted.PROMISING * search.unit:
        _educate(search, moved)


def _mutate(search: PlainSearch, parent: Member) -> None:
    """Make a child in the working solution by annealing 20 to 60 neighbouring customers of a
    parent.
    """
    rng, solution = search.rng, search.solution
    search.load_routes(parent.routes)
    centre, size = (
        rng.choice(parent.routes.tour),
        rng.integers(fitted.FEWEST_REHEATED, fitted.MOST_REHEATED),
    )
    _REHEATING.run(search, np.append(search.data.near[centre, :size], centre))
    routes = current_routes(solution)
    moved = np.flatnonzero(undirected_links(routes) != parent.links)
    if len(moved):
        # Loading forgets the parent, so that a worse child can be this solution's best.
        search.load_routes(routes, adapted=penalties(solution))
        _educate(search, moved)


def _educate(search: PlainSearch, moved: np.ndarray) -> None:
    """Anneal briefly at a low temperature around the customers ``moved`` and their neighbours."""
    near = search.data.near[moved, : fitted.EDUCATED_NEIGHBOURS]
    _EDUCATION.run(search, np.union1d(moved, near))
