"""The four kinds of operator, and the view of a solution through which they act.

An operator is a plugin for one step of ruin and recreate. The search compiles its method into its
loop, so the method is plain Python on numbers, tuples, lists and numpy arrays. Like any plugin it
may have ``warm_up()`` and ``unsupported(instance)``, which are not compiled. Two more are optional.
``prepare(instance)`` is not compiled, counts towards the run's time, and returns the operator to
use for that instance. ``learn(view)`` is compiled, and is called after each of its trials.
"""

from typing import Protocol, runtime_checkable


class View(Protocol):
    """What an operator can read and change of the solution during one trial.

    Customers have the instance's own numbers, from 1, and 0 is the depot. A method that is
    given a number out of range does nothing, and returns 0 or False. With several threads, each
    operator sees only the routes of its thread's sector.
    """

    def remove(self, customer: int) -> None:
        """Remove ``customer`` from its route.

        It does nothing if the customer is not routed, or if the caller is not a ruin.
        """

    def remove_string(self, first: int, size: int) -> int:
        """Remove up to ``size`` consecutive customers, from ``first`` to at most its route's end.

        Returns the customer that followed them, or 0 if the route ends there.
        """

    def insertion_cost(self, customer: int, rank: int = 0) -> float:
        """What a removed ``customer`` adds at its best place in its ``rank``-th cheapest route.

        Rank 0 is the cheapest, and the cost includes penalties. The routes that count are those
        of near customers, those that the trial has changed, and one new route. It is 1e15 where
        there is no such route, and if the caller is not a repair.
        """

    def insert(self, customer: int) -> None:
        """Insert a removed ``customer`` at its cheapest place.

        It does nothing if there is none, or if the caller is not a repair.
        """

    def is_routed(self, customer: int) -> bool:
        """Whether ``customer`` is in a route, which it is unless it is removed or left out.

        In a ruin it returns False for every customer once the trial has removed its limit of 2,000
        customers, so that loops end.
        """

    def removed(self, position: int) -> int:
        """The customer that this trial removed at this ``position``, counted from 0."""

    def successor(self, customer: int) -> int:
        """The customer after ``customer`` in its route. 0 if it is the last, or is removed."""

    def predecessor(self, customer: int) -> int:
        """The customer before ``customer`` in its route. 0 if it is the first, or is removed."""

    def neighbour(self, customer: int, rank: int) -> int:
        """The customer that is ``rank``-th nearest to ``customer``, whether routed or removed.

        Rank 0 is the nearest other customer. From rank 64 on, it returns 0.
        """

    def distance(self, a: int, b: int) -> float:
        """The distance from node ``a`` to node ``b``. Node 0 is the depot."""

    def demand(self, customer: int) -> int:
        """The demand of ``customer``, in the unit of ``capacity``.

        Decimal demands and the capacity are scaled to whole numbers. Of several kinds of load, the
        view shows the first.
        """

    def x(self, customer: int) -> float:
        """The first coordinate of ``customer``, or 0 if the instance has no coordinates."""

    def y(self, customer: int) -> float:
        """The second coordinate of ``customer``, or 0 if the instance has no coordinates."""

    def opens(self, customer: int) -> float:
        """The earliest time at which service may start at ``customer``. 0 without a window."""

    def closes(self, customer: int) -> float:
        """The latest time at which service may start at ``customer``. Infinity without a window."""

    def prize(self, customer: int) -> float:
        """The cost of leaving ``customer`` out, or infinity if it must be served."""

    def route(self, customer: int) -> int:
        """The number of the route of ``customer``, from 1 to ``num_routes``, or 0 if it is removed.

        The routes may have other numbers in the next trial.
        """

    def first(self, route: int) -> int:
        """The first customer of ``route``, or 0 if the route is empty."""

    def route_load(self, route: int) -> int:
        """The total demand of ``route``. During a search it may be above the capacity."""

    def route_size(self, route: int) -> int:
        """The number of customers in ``route``."""

    def route_length(self, route: int) -> float:
        """The distance of ``route``, plus its service times if the instance has a length limit."""

    def vehicle_type(self, route: int) -> int:
        """The index of the vehicle type of ``route`` in ``Instance.vehicle_types``."""

    def route_capacity(self, route: int) -> int:
        """The most that the vehicle of ``route`` carries, in the unit of ``demand``."""

    def is_ruined(self, route: int) -> bool:
        """Whether this trial has removed a customer from ``route``."""

    def random(self) -> float:
        """A uniform random number in [0, 1), which follows the run's seed."""

    def random_customer(self) -> int:
        """A uniformly drawn customer of the solution. It may be removed already, or left out."""

    def remember(self, customer: int, value: float) -> None:
        """Store ``value`` for ``customer``, or for 0, until the run ends.

        Each operator has its own memory, with one number per customer.
        """

    def recall(self, customer: int) -> float:
        """The value that this operator last stored for ``customer``, or 0 if it stored none."""

    @property
    def draw(self) -> float:
        """A random number in [0, 1) that is the same in every call during one trial."""

    @property
    def temperature(self) -> float:
        """The annealing temperature, in units of cost."""

    @property
    def progress(self) -> float:
        """The share of the current annealing that is done, from 0 to 1.

        ``auto`` may anneal many times.
        """

    @property
    def cost(self) -> float:
        """The cost of the solution before this trial. In ``learn``, it is that after it."""

    @property
    def best_cost(self) -> float:
        """The lowest feasible cost of the current annealing, or ``cost`` while there is none."""

    @property
    def capacity(self) -> int:
        """The most that the largest vehicle carries, in the unit of ``demand``."""

    @property
    def num_customers(self) -> int:
        """The number of customers in the instance."""

    @property
    def num_routes(self) -> int:
        """The number of routes in use before this trial."""

    @property
    def mean_route_size(self) -> float:
        """The mean number of customers per route before this trial."""

    @property
    def num_removed(self) -> int:
        """How many customers this trial has removed."""

    @property
    def accepted(self) -> bool:
        """In ``learn``: whether the trial was kept. One that rebuilds the same routes is not."""

    @property
    def is_best(self) -> bool:
        """In ``learn``: whether the trial found the best solution of the current annealing."""

    @property
    def change(self) -> float:
        """In ``learn``: what the trial added to the cost with penalties, whether kept or not.

        It is infinity if the trial was given up because it could not end within its threshold.
        """


@runtime_checkable
class Ruin(Protocol):
    """An operator that chooses the customers to remove. Its entry-point group is ``cvrp.ruins``."""

    def ruin(self, view: View, centre: int) -> None:
        """Remove some customers, by calling ``view.remove`` or ``view.remove_string``.

        Parameters
        ----------
        view
            The solution.
        centre
            A routed customer that the search has drawn. Most ruins remove customers near it.
        """


@runtime_checkable
class Order(Protocol):
    """An operator that sorts the removed customers. Its entry-point group is ``cvrp.orders``."""

    def key(self, view: View, customer: int) -> float:
        """Give a removed customer its sort key.

        Parameters
        ----------
        view
            The solution, after the ruin.
        customer
            One of the removed customers.

        Returns
        -------
        float
            The customer with the lowest key is inserted first. Equal keys keep the order of
            removal.
        """


@runtime_checkable
class Repair(Protocol):
    """An operator that inserts removed customers. Its entry-point group is ``cvrp.repairs``."""

    def repair(self, view: View) -> None:
        """Insert some or all of the removed customers, by calling ``view.insert``.

        The search then inserts the others greedily, in the sequence that the order gave them.

        Parameters
        ----------
        view
            The solution, after the ruin.
        """


@runtime_checkable
class Acceptance(Protocol):
    """An operator that decides if a trial is kept.

    Its entry-point group is ``cvrp.acceptances``.
    """

    def threshold(self, view: View) -> float:
        """Say how much worse the solution may become in this trial.

        Parameters
        ----------
        view
            The solution, after the ruin and before the customers are inserted again.

        Returns
        -------
        float
            The trial is kept if it adds at most this to the cost, penalties for excess included.
        """
