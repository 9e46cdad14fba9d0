"""The four kinds of plugin.

A plugin is a dataclass whose fields are its parameters. Beside its one method it may have
``warm_up()``, which runs before the clock starts, and ``unsupported(instance)``, which returns
the reason why it cannot handle an instance, or None. One that cannot be seeded sets
``repeatable = False``. One that reads files lists them in ``input_files()``, so that a change to
them repeats its stored runs. One that solves more than the textbook problem lists the names of
those features in ``handles``, and is skipped on an instance with any other.
"""

from collections.abc import Sequence
from typing import Protocol, runtime_checkable

from cvrp.check.solution import Solution
from cvrp.model.instance import Instance
from cvrp.pipeline.context import Context


@runtime_checkable
class Constructor(Protocol):
    """A plugin that builds a first solution. Its entry-point group is ``cvrp.constructors``."""

    def construct(self, instance: Instance, context: Context) -> Sequence[Sequence[int]]:
        """Build a solution.

        Parameters
        ----------
        instance
            The problem.
        context
            The budget and the random generator.

        Returns
        -------
        sequence of sequences of int
            Routes that visit every customer once, without the depot.
        """


@runtime_checkable
class Clusterer(Protocol):
    """A plugin that assigns customers to vehicles. Its entry-point group is ``cvrp.clusterers``."""

    def cluster(self, instance: Instance, context: Context) -> Sequence[Sequence[int]]:
        """Divide the customers into groups that each fit one vehicle. A router then orders each.

        Parameters
        ----------
        instance
            The problem.
        context
            The budget and the random generator.

        Returns
        -------
        sequence of sequences of int
            Groups that together hold every customer once.
        """


@runtime_checkable
class Router(Protocol):
    """A plugin that orders the customers of one vehicle.

    Its entry-point group is ``cvrp.routers``.
    """

    def route(
        self, instance: Instance, customers: Sequence[int], context: Context
    ) -> Sequence[int]:
        """Choose the order in which one vehicle visits its customers.

        Parameters
        ----------
        instance
            The problem.
        customers
            The numbers of this vehicle's customers. A route with reloads is given trip by trip.
        context
            The budget and the random generator.

        Returns
        -------
        sequence of int
            The same customers, in the order of their visits.
        """


@runtime_checkable
class Improver(Protocol):
    """A plugin that improves a solution. Its entry-point group is ``cvrp.improvers``."""

    def improve(
        self, instance: Instance, solution: Solution, context: Context
    ) -> Sequence[Sequence[int]]:
        """Search for a better solution until the budget is spent.

        Parameters
        ----------
        instance
            The problem.
        solution
            The best solution of the earlier stages. It may be infeasible.
        context
            The budget and the random generator.

        Returns
        -------
        sequence of sequences of int
            Routes that visit every customer once, without the depot.
        """
