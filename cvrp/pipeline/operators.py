"""The three kinds of operator, and the view of a solution through which they act.

An operator is a plugin for one step of ruin and recreate. The search compiles its method into its
loop, so the method is plain Python on numbers, tuples, lists and numpy arrays. Like any plugin it
may have ``warm_up()`` and ``unsupported(instance)``, which are not compiled.
"""

from typing import Protocol, runtime_checkable


class View(Protocol):
    """The solution in the middle of a trial. No argument can do it harm.

    Customers are numbered from 1 in the search's own order, and 0 is the depot. A number out of
    range gives 0 or False. With several threads, each sees only the routes of its sector.
    """

    def remove(self, customer: int) -> None:
        """Take a customer out. This does nothing unless it is routed, and only in a ruin."""

    def remove_string(self, first: int, size: int) -> int:
        """Remove up to ``size`` customers in a row. Returns the one who followed them, or 0."""

    def is_routed(self, customer: int) -> bool:
        """Whether a customer is in a route. To a ruin that has removed 2,000, nobody is."""

    def removed(self, position: int) -> int:
        """A customer whom this trial has removed; 0 asks for the first."""

    def successor(self, customer: int) -> int:
        """The next customer of the route, or 0 at its end and for one who is removed."""

    def predecessor(self, customer: int) -> int:
        """The previous customer of the route, or 0 at its start and for one who is removed."""

    def neighbour(self, customer: int, rank: int) -> int:
        """A near customer, routed or not. Rank 0 is the nearest; from rank 64 on there is none."""

    def distance(self, a: int, b: int) -> float:
        """From one customer, or the depot, to another."""

    def demand(self, customer: int) -> int:
        """In the unit of ``capacity``. Decimal demands are scaled to whole numbers."""

    def x(self, customer: int) -> float:
        """The first coordinate, or 0 if the instance has none."""

    def y(self, customer: int) -> float:
        """The second coordinate, or 0 if the instance has none."""

    def route(self, customer: int) -> int:
        """Its route, from 1 to ``num_routes``, or 0 if it is removed. Each trial may renumber."""

    def first(self, route: int) -> int:
        """A route's first customer, or 0 if it is empty."""

    def route_load(self, route: int) -> int:
        """Its customers' demand. During a search it may be above the capacity."""

    def route_size(self, route: int) -> int:
        """How many customers it has."""

    def route_length(self, route: int) -> float:
        """Its distance, plus its service times if the instance limits the length."""

    def is_ruined(self, route: int) -> bool:
        """Whether this trial has removed a customer from it."""

    def random(self) -> float:
        """A number in [0, 1), from the run's seeded stream."""

    def random_customer(self) -> int:
        """Any customer of the solution, who may already be removed."""

    def remember(self, customer: int, value: float) -> None:
        """Keep a number for a customer, or for 0, until the run ends. It is this operator's own."""

    def recall(self, customer: int) -> float:
        """The number last remembered, or 0."""

    @property
    def draw(self) -> float:
        """A number in [0, 1) that stays the same throughout one trial."""

    @property
    def temperature(self) -> float:
        """The annealing temperature, in units of distance."""

    @property
    def progress(self) -> float:
        """How far this annealing has come, from 0 to 1. ``auto`` may anneal many times."""

    @property
    def cost(self) -> float:
        """The solution's distance before this trial."""

    @property
    def best_cost(self) -> float:
        """The least feasible cost of this annealing, or ``cost`` until there is one."""

    @property
    def capacity(self) -> int:
        """What a vehicle carries."""

    @property
    def num_customers(self) -> int:
        """The instance's customers."""

    @property
    def num_routes(self) -> int:
        """The routes in use before this trial."""

    @property
    def mean_route_size(self) -> float:
        """Their mean number of customers."""

    @property
    def num_removed(self) -> int:
        """How many customers this trial has removed."""


@runtime_checkable
class Ruin(Protocol):
    """Chooses whom a trial removes. Entry-point group ``cvrp.ruins``."""

    def ruin(self, view: View, centre: int) -> None:
        """Remove customers around ``centre``, a routed customer whom the search has drawn."""


@runtime_checkable
class Order(Protocol):
    """Chooses in which order they go back. Entry-point group ``cvrp.orders``."""

    def key(self, view: View, customer: int) -> float:
        """The lowest key goes back first. Equal keys keep the order of removal."""


@runtime_checkable
class Acceptance(Protocol):
    """Chooses whether a trial is kept. Entry-point group ``cvrp.acceptances``."""

    def threshold(self, view: View) -> float:
        """How much the trial may add to the cost, penalties for excess included."""
