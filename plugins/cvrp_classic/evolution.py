"""The compiled generations of the genetic algorithm."""

from typing import NamedTuple

import numpy as np

from cvrp.compiled import Problem, inlined, kernel
from cvrp_kernels.giant_tour import order_crossover
from cvrp_kernels.random_stream import below, uniform
from cvrp_kernels.split import split_greedily, split_optimally


class Rules(NamedTuple):
    """The settings of selection, mutation and fitness, in a form that kernels take."""

    tournament: int
    mutation_rate: float
    mutations: int  # How many of swap, reverse and move are in use.
    greedy: bool
    fleet: int  # Each vehicle beyond this number adds ``vehicle_price`` to the fitness.
    vehicle_price: float


class Population(NamedTuple):
    """A giant tour in each row of ``tours``, and the ``fitness`` of each, where lower is better."""

    tours: np.ndarray
    fitness: np.ndarray


class Scratch(NamedTuple):
    """Working space. After ``evaluate``, ``start`` holds that tour's split."""

    label: np.ndarray
    start: np.ndarray
    kept: np.ndarray
    twin: np.ndarray


def new_population(size: int, customers: int) -> Population:
    return Population(np.zeros((size, customers), np.int64), np.full(size, np.inf))


def new_scratch(customers: int) -> Scratch:
    nodes = customers + 1
    flags, twin = np.zeros(nodes, np.bool_), np.zeros(customers, np.int64)
    return Scratch(np.zeros(nodes), np.zeros(nodes, np.int64), flags, twin)


@kernel(allocates=False)
def evaluate(problem: Problem, rules: Rules, tour: np.ndarray, scratch: Scratch) -> float:
    """The cost of a tour once it is cut into routes, plus the price of surplus vehicles."""
    label, start = scratch.label, scratch.start
    if rules.greedy:
        cost, vehicles = split_greedily(problem, tour, start)
    else:
        cost, vehicles = split_optimally(problem, tour, 0.0, np.inf, label, start)
        if vehicles > rules.fleet:
            price = rules.vehicle_price
            cost, vehicles = split_optimally(problem, tour, price, np.inf, label, start)
    return cost + rules.vehicle_price * max(0, vehicles - rules.fleet)


@kernel(allocates=False)
def mate(
    problem: Problem,
    rules: Rules,
    parents: Population,
    child: np.ndarray,
    scratch: Scratch,
    stream: np.ndarray,
) -> float:
    """Select two parents, make both order-crossover children, and write the better into ``child``.

    Returns its fitness.
    """
    mother = parents.tours[_select(parents.fitness, rules.tournament, stream)]
    father = parents.tours[_select(parents.fitness, rules.tournament, stream)]
    first, last = _two_positions(len(child), stream)
    order_crossover(mother, father, first, last, child, scratch.kept)
    order_crossover(father, mother, first, last, scratch.twin, scratch.kept)
    _mutate(rules, child, stream)
    _mutate(rules, scratch.twin, stream)
    fitness = evaluate(problem, rules, child, scratch)
    twin_fitness = evaluate(problem, rules, scratch.twin, scratch)
    if twin_fitness < fitness:
        _copy(scratch.twin, child)
    return min(fitness, twin_fitness)


@kernel(allocates=False)
def breed(
    problem: Problem,
    rules: Rules,
    population: Population,
    brood: Population,
    scratch: Scratch,
    stream: np.ndarray,
) -> None:
    """One generation: the better half of the children replace the worst members."""
    for k in range(len(brood.fitness)):
        brood.fitness[k] = mate(problem, rules, population, brood.tours[k], scratch, stream)
    for _ in range((len(brood.fitness) + 1) // 2):
        child, worst = brood.fitness.argmin(), population.fitness.argmax()
        fitness, brood.fitness[child] = brood.fitness[child], np.inf
        if fitness < population.fitness[worst] and not _has_twin(population.fitness, fitness):
            _copy(brood.tours[child], population.tours[worst])
            population.fitness[worst] = fitness


@kernel(allocates=False)
def _has_twin(fitnesses: np.ndarray, fitness: float) -> bool:
    """Whether some member has the same fitness, up to rounding, and so is likely a clone."""
    twin = False
    for other in fitnesses:
        twin |= abs(other - fitness) <= 1e-12 * fitness
    return twin


@kernel(allocates=False)
def _select(fitness: np.ndarray, tournament: int, stream: np.ndarray) -> int:
    """The index of the fittest among ``tournament`` random members."""
    winner = below(stream, len(fitness))
    for _ in range(tournament - 1):
        rival = below(stream, len(fitness))
        if fitness[rival] < fitness[winner]:
            winner = rival
    return winner


@kernel(allocates=False)
def _mutate(rules: Rules, tour: np.ndarray, stream: np.ndarray) -> None:
    """With the mutation rate, swap two customers, reverse a segment, or move one customer."""
    if uniform(stream) >= rules.mutation_rate:
        return
    first, last = _two_positions(len(tour), stream)
    kind = below(stream, rules.mutations)
    if kind == 0:
        tour[first], tour[last] = tour[last], tour[first]
        return
    _reverse(tour, first, last)
    if kind == 2:  # Reversing all but one end again moves that end's customer.
        shift = below(stream, 2)
        _reverse(tour, first + shift, last + shift - 1)


@inlined
def _two_positions(size: int, stream: np.ndarray) -> tuple[int, int]:
    one, other = below(stream, size), below(stream, size)
    return min(one, other), max(one, other)


@kernel(allocates=False)
def _reverse(tour: np.ndarray, first: int, last: int) -> None:
    for k in range((last - first + 1) // 2):
        tour[first + k], tour[last - k] = tour[last - k], tour[first + k]


@kernel(allocates=False)
def _copy(source: np.ndarray, target: np.ndarray) -> None:
    for k in range(len(source)):
        target[k] = source[k]
