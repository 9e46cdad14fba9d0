"""``Orders``: which customers are served, or left out, together.

An *order* is one customer, a pair of a pickup and its delivery, or a group of those of which
exactly one is served. Its *leader* is the first customer or pickup in it.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from cvrp.model.arrays import frozen
from cvrp.model.stops import Stops


class Orders(NamedTuple):
    """The orders of an instance, from ``instance.general.orders``. Each array has a node's entry.

    Attributes
    ----------
    delivery_of, pickup_of
        The other end of a pair, for its pickup and for its delivery. They are 0 elsewhere.
    leaders
        The leader of the node's order.
    groups
        For the leader of each group with a choice: its customers, with a pair as its pickup.
    tasks
        For the leader of an order that must be served: 2 if it is a pair, and otherwise 1. It is 0
        elsewhere.
    priorities
        For such a leader: the sum of a pair's priorities. A group has those two of its best member.
    """

    delivery_of: np.ndarray
    pickup_of: np.ndarray
    leaders: np.ndarray
    groups: dict[int, list[int]]
    tasks: np.ndarray
    priorities: np.ndarray

    def stops_of(self, member: int) -> list[int]:
        """A customer, and its delivery if it is the pickup of a pair."""
        return [member, delivery] if (delivery := self.delivery_of.item(member)) else [member]

    @property
    def is_certain(self) -> np.ndarray:
        """Whether every solution that serves all required orders visits the node."""
        return np.asarray((self.tasks[self.leaders] > 0) & ~np.isin(self.leaders, [*self.groups]))

    def are_left_out(self, is_visited: np.ndarray) -> np.ndarray:
        """For each node, whether no node of its order is visited."""
        return np.asarray(np.bincount(self.leaders, is_visited)[self.leaders] == 0)


def orders_of(stops: Stops) -> tuple[Orders, np.ndarray]:
    """The orders, and each node's prize. A pair may be left out if either end has a prize."""
    nodes = len(stops.demands)
    pickups, deliveries = np.array(stops.pairs or (), np.int64).reshape(-1, 2).T
    delivery_of, pickup_of = np.zeros((2, nodes), np.int64)
    delivery_of[pickups], pickup_of[deliveries] = deliveries, pickups
    members = np.where(pickup_of, pickup_of, np.arange(nodes))

    prizes = np.full(nodes, np.inf) if stops.prizes is None else stops.prizes.copy()
    has_prize = np.bincount(members, prizes < np.inf)[members] > 0
    prizes[has_prize & (prizes == np.inf)] = 0.0

    named = defaultdict[str, set[int]](set)
    for node, name in enumerate(stops.groups or ()):
        if name:
            named[name].add(members.item(node))
    groups = {min(own): sorted(own) for own in named.values() if len(own) > 1}
    leaders = np.arange(nodes)
    for leader, own in groups.items():
        leaders[own] = leader
    leaders = leaders[members]

    # The best member has the highest priority, and then the most stops, of which there are 1 or 2.
    given = np.zeros(nodes) if stops.priorities is None else stops.priorities
    ranks = 3 * np.bincount(members, given, nodes).astype(np.int64) + 1 + (delivery_of > 0)
    best, required = np.zeros(nodes, np.int64), np.flatnonzero(~has_prize & (pickup_of == 0))[1:]
    np.maximum.at(best, leaders[required], ranks[required])
    priorities, tasks = np.divmod(best, 3)
    for array in (delivery_of, pickup_of, leaders, tasks, priorities, prizes):
        frozen(array)
    return Orders(delivery_of, pickup_of, leaders, groups, tasks, priorities), prizes
