"""The genetic algorithm of Pilotto (2019)."""

from dataclasses import dataclass, field
from itertools import count
from typing import Literal

import numpy as np

from cvrp import Context, Instance, Solution
from cvrp_classic.evolution import Population, Rules, breed, evaluate, new_population, new_scratch
from cvrp_classic.fisher_jaikumar import RandomGap
from cvrp_classic.routers import NearestNeighbour
from cvrp_kernels.giant_tour import cut_tour, join_routes
from cvrp_kernels.random_stream import new_stream
from cvrp_kernels.reporter import Reporter
from cvrp_kernels.split import cuts_from_starts
from cvrp_kernels.toy import toy_solution

MOST_CUSTOMERS = 20_000


@dataclass(frozen=True)
class GeneticAlgorithm:
    """Evolve giant tours by order crossover and mutation, with no local search.

    One iteration is one generation. The defaults differ from the report's, which
    ``experiment=pilotto2019`` sets.

    Parameters
    ----------
    population
        The number of members: the solution handed in, and random clusters routed by ``nn``.
    generations
        Stop after this many, even if budget is left.
    matings
        The children of one generation, of which the better half may join the population.
    tournament
        A parent is the best of this many random members.
    mutation_rate
        The chance that a child mutates.
    mutation
        ``swap`` exchanges two customers. ``mixed`` may also reverse a stretch or move a customer.
    split
        How a tour is cut into routes: ``optimal`` or ``greedy``.
    patience
        Start a new population after this many generations without a better member; null never
        does. The best solution is kept aside.
    """

    population: int = field(default=100, metadata={"range": (10, 300), "log": True})
    generations: int | None = None
    matings: int = 50
    tournament: int = field(default=2, metadata={"range": (1, 6)})
    mutation_rate: float = field(default=0.8, metadata={"range": (0, 1)})
    mutation: Literal["swap", "mixed"] = field(
        default="mixed", metadata={"choices": ("swap", "mixed")}
    )
    split: Literal["optimal", "greedy"] = field(
        default="optimal", metadata={"choices": ("optimal", "greedy")}
    )
    patience: int | None = 500

    def __post_init__(self) -> None:
        least = {"population": 2, "generations": 0, "matings": 1, "tournament": 1, "patience": 1}
        for name, bound in least.items():
            if (value := getattr(self, name)) is not None and value < bound:
                raise ValueError(f"{name} must be at least {bound}")
        if not 0 <= self.mutation_rate <= 1:
            raise ValueError("mutation_rate must lie between 0 and 1")

    def unsupported(self, instance: Instance) -> str | None:
        if instance.num_customers > MOST_CUSTOMERS:
            return f"each child is a whole tour, so it takes at most {MOST_CUSTOMERS:,} customers"
        return None

    def warm_up(self) -> None:
        start = toy_solution()
        GeneticAlgorithm(population=2).improve(start.instance, start, Context(iterations=1))

    def improve(self, instance: Instance, solution: Solution, context: Context) -> list[list[int]]:
        if instance.num_customers > 1:
            solution = _Evolution(self, solution, context).run()
        return [list(route) for route in solution.routes]


class _Evolution:
    """One run of the algorithm."""

    def __init__(self, settings: GeneticAlgorithm, start: Solution, context: Context) -> None:
        self.settings, self.start, self.context = settings, start, context
        self.instance = instance = start.instance
        self.rules = Rules(
            settings.tournament,
            float(settings.mutation_rate),
            1 if settings.mutation == "swap" else 3,
            settings.split == "greedy",
            0 if instance.minimize_vehicles else instance.max_vehicles or instance.num_customers,
            10 * start.cost + 1,
        )
        self.scratch = new_scratch(instance.num_customers)
        self.best_tour = join_routes(start.routes)[0]

    def run(self) -> Solution:
        settings, context, problem = self.settings, self.context, self.instance.problem
        stream = new_stream(context.rng)
        brood = new_population(settings.matings, self.instance.num_customers)
        population = self._populate([self.best_tour])
        best = leader = np.inf
        improved_at = 0
        with Reporter(context, self._best_routes) as reporter:
            for generation in count():
                fittest = population.fitness.argmin()
                if (fitness := population.fitness[fittest]) < leader:
                    leader, improved_at = fitness, generation
                if improved := leader < best:
                    best, self.best_tour = leader, population.tours[fittest].copy()
                reporter.update(improved)
                if generation == settings.generations or context.should_stop(generation):
                    break
                if generation - improved_at == settings.patience:
                    population, leader = self._populate([]), np.inf
                breed(problem, self.rules, population, brood, self.scratch, stream)
        context.record(iterations=generation)
        found = Solution(self.instance, self._best_routes())
        return found if found.better_than(self.start) else self.start

    def _populate(self, tours: list[np.ndarray]) -> Population:
        """A population of ``tours`` plus random members, made in at most half of the remaining
        time.
        """
        instance, own = self.instance, Context(self.context.rng)
        reserve = self.context.seconds_left / 2
        while len(tours) < self.settings.population and (
            not tours or self.context.seconds_left >= reserve > 0
        ):
            clusters = RandomGap().cluster(instance, own)
            routes = [NearestNeighbour().route(instance, cluster, own) for cluster in clusters]
            tours.append(join_routes(routes)[0])
        fitness = [evaluate(instance.problem, self.rules, tour, self.scratch) for tour in tours]
        return Population(np.array(tours), np.array(fitness))

    def _best_routes(self) -> list[list[int]]:
        evaluate(self.instance.problem, self.rules, self.best_tour, self.scratch)
        return cut_tour(self.best_tour, cuts_from_starts(self.scratch.start))
