"""The four kinds of plugin.

A plugin is a dataclass whose fields are its parameters. Beside its one method it may have
``warm_up()``, which runs before the clock starts, and ``unsupported(instance)``, which returns
the reason why it cannot handle an instance, or None. One that cannot be seeded sets
``repeatable = False``. One that reads files lists them in ``input_files()``, so that a change to
them repeats its stored runs.
"""

from collections.abc import Sequence
from typing import Protocol, runtime_checkable

from cvrp.model.instance import Instance
from cvrp.model.solution import Solution
from cvrp.pipeline.context import Context


@runtime_checkable
class Constructor(Protocol):
    """Builds a solution from nothing. Entry-point group ``cvrp.constructors``."""

    def construct(self, instance: Instance, context: Context) -> Sequence[Sequence[int]]:
        """Return routes that visit every customer once, without the depot."""


@runtime_checkable
class Clusterer(Protocol):
    """Decides which customers share a vehicle. Entry-point group ``cvrp.clusterers``."""

    def cluster(self, instance: Instance, context: Context) -> Sequence[Sequence[int]]:
        """Return groups that hold every customer once."""


@runtime_checkable
class Router(Protocol):
    """Orders the customers of one vehicle. Entry-point group ``cvrp.routers``."""

    def route(
        self, instance: Instance, customers: Sequence[int], context: Context
    ) -> Sequence[int]:
        """Return the same customers in the order of their visits."""


@runtime_checkable
class Improver(Protocol):
    """Makes a solution better. Entry-point group ``cvrp.improvers``."""

    def improve(
        self, instance: Instance, solution: Solution, context: Context
    ) -> Sequence[Sequence[int]]:
        """Return routes that visit every customer once, without the depot."""
