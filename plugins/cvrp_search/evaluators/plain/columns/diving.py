"""Diving: fixing the routes that the relaxation uses most, and solving it again."""

import math
from collections.abc import Callable

import numpy as np

from cvrp import Instance
from cvrp_kernels.giant_tour import cut_tour, join_routes
from cvrp_kernels.highs import HighsError
from cvrp_search import fitted
from cvrp_search.engine.sectors import cut_sectors
from cvrp_search.engine.solution.routes import Routes
from cvrp_search.engine.team import Team
from cvrp_search.evaluators.plain.columns.master import Master
from cvrp_search.evaluators.plain.columns.pricing import WIDTH, Part, lengths, part_of
from cvrp_search.evaluators.plain.search import PlainSearch


def has_short_routes(instance: Instance) -> bool:
    """Whether nearly all routes are short and demands differ, so that packing decides the cost."""
    demands = instance.problem.demands[1:]
    is_short = fitted.FEWEST_SHORT <= len(demands) <= fitted.SHORT_ROUTE * instance.min_vehicles
    return bool(is_short and 0 < demands.std() <= fitted.MOST_SPREAD * demands.mean())


def has_free_fleet(instance: Instance) -> bool:
    """Whether any number of vehicles may be used, as a dive requires."""
    customers = instance.num_customers
    return (instance.max_vehicles or customers) >= customers and not instance.minimize_vehicles


def dive(search: PlainSearch) -> tuple[Routes, np.ndarray] | None:
    """Build routes anew from ``search.best_routes``; return them and the customers that they leave.

    Each thread takes some adjacent sectors. It returns None if HiGHS fails. The time counts towards
    the budget, but no iterations do.
    """
    start, count = search.best_routes, math.ceil(search.data.customers / fitted.DIVED_SECTOR)
    sectors = [start.take(own) for own in cut_sectors(search.instance, start, count, search.rng)]
    team = Team(search, min(search.context.threads, len(sectors)))
    cuts = [len(sectors) * number // team.size for number in range(team.size + 1)]
    try:
        parts = team.run(lambda own, k: _dive_through(own, sectors[cuts[k] : cuts[k + 1]]))
    except HighsError:
        return None
    fixed = [route.tolist() for routes, _ in parts for route in routes]
    left = np.concatenate([left for _, left in parts])
    return (Routes(*join_routes(fixed)), left) if fixed else None


def _dive_through(
    search: PlainSearch, sectors: list[Routes]
) -> tuple[list[np.ndarray], np.ndarray]:
    """The last routes of a dive are poor, so each sector leaves some customers to the next one."""
    fixed, left, began = list[np.ndarray](), np.empty(0, np.int64), search.context.progress()
    for number, sector in enumerate(sectors, 1):
        if search.annealer.cancelled:
            break
        until = began + (1 - began) * fitted.DIVING_SHARE * number / len(sectors)
        nodes = np.r_[sector.tour, left]
        nodes = np.r_[0, nodes[np.argsort(search.data.demands[nodes], kind="stable")]]
        routes = _dive_in(search, nodes, sector, until)
        fixed += [nodes[route] for route in routes]
        left = np.setdiff1d(nodes[1:], nodes[np.concatenate([[0], *routes])])
    return fixed, left


def _dive_in(
    search: PlainSearch, nodes: np.ndarray, start: Routes, until: float
) -> list[np.ndarray]:
    """Routes for most ``nodes``, by their positions. It hurries from the progress ``until`` on."""
    part, began = part_of(search.data, nodes), search.context.progress()
    positions = np.zeros(search.data.customers + 1, np.int64)
    positions[nodes] = np.arange(len(nodes))
    listed = [own for own in cut_tour(positions[start.tour], start.cuts) if len(own) <= WIDTH]
    routes = np.array([own + [0] * (WIDTH - len(own)) for own in listed], np.int64).reshape(
        -1, WIDTH
    )
    master, fixed = Master(part, routes, search.rng), list[np.ndarray]()
    halfway = began + fitted.ROOT_SHARE * (until - began)
    _solve_root(
        master, _guess(part, routes), search.rng, lambda: search.context.progress() > halfway
    )
    while (waiting := int(master.is_open.sum())) > min(fitted.LEFT_BY_DIVE, len(nodes) // 5):
        is_late = search.context.progress() > until
        fixed += master.fix(1 + waiting // (10 if is_late else fitted.CUSTOMERS_PER_FIX))
        for _ in range(0 if is_late else fitted.PRICINGS_PER_FIX):
            master.generate()
    return fixed


def _guess(part: Part, routes: np.ndarray) -> np.ndarray:
    """Dual values in proportion to demand * distance from the depot, which pay for ``routes``."""
    weights = (part.distances[0] + part.distances[:, 0]) * (part.demands / part.capacity + 0.03)
    weights[0] = 0.0
    return np.asarray(weights * lengths(part, routes).sum() / (weights[routes].sum() or 1.0))


def _solve_root(
    master: Master, guess: np.ndarray, rng: np.random.Generator, is_late: Callable[[], bool]
) -> None:
    """Generate columns until few are found. The first duals are extreme, so a guess leads them."""
    for number in range(fitted.MOST_PRICINGS):
        weight = max(0.0, 1 - number / fitted.GUESSED_PRICINGS)
        found = master.generate(guess * rng.normal(1, 0.02, len(guess)), weight)
        if is_late() or (not weight and found < len(guess) / 20):
            return
