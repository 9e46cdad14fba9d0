"""The savings method (Clarke and Wright, 1964)."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field

import numpy as np

from cvrp import Context, Instance
from cvrp.compiled import Problem, inlined, kernel
from cvrp_kernels.giant_tour import cut_tour
from cvrp_kernels.integers import wide
from cvrp_kernels.merge import lone_length, merge_routes, parallel_savings
from cvrp_kernels.savings import saving, savings_list
from cvrp_kernels.toy import toy_instance


@dataclass(frozen=True)
class Savings(ABC):
    """What the two savings methods share.

    Parameters
    ----------
    shape
        The route-shape parameter of Gaskell (1967) and Yellow (1970): pairs are taken in the
        order of ``c(i,0) + c(0,j) - shape * c(i,j)``. Above 1 it favours near pairs over far
        ones. Any join whose true saving is not negative stays on the list.
    """

    shape: float = field(default=1.0, metadata={"range": (0.1, 2.0)})

    def __post_init__(self) -> None:
        if not 0 <= self.shape <= 100:
            raise ValueError("shape must lie between 0 and 100")

    def warm_up(self) -> None:
        self.construct(toy_instance(), Context())

    @abstractmethod
    def construct(self, instance: Instance, context: Context) -> list[list[int]]: ...


@dataclass(frozen=True)
class ParallelSavings(Savings):
    """Go down the savings list once, joining any two routes that fit together.

    From Clarke and Wright (1964). Above 2,000 customers it lists only near pairs.
    """

    def construct(self, instance: Instance, context: Context) -> list[list[int]]:
        return cut_tour(*parallel_savings(instance, instance.problem, self.shape))


@dataclass(frozen=True)
class SequentialSavings(Savings):
    """Grow one route at a time, always by the best saving at either of its ends.

    From Clarke and Wright (1964). Above 2,000 customers it lists only near pairs.
    """

    def construct(self, instance: Instance, context: Context) -> list[list[int]]:
        pairs = savings_list(instance, self.shape)
        # All joins that `_grow` chose are feasible, so merging only links them up.
        return cut_tour(*merge_routes(instance.problem, pairs[_grow(instance.problem, pairs)]))


@kernel
def _grow(problem: Problem, pairs: np.ndarray) -> np.ndarray:
    """Run sequential savings, and return the indices in ``pairs`` of the joins, in order."""
    nodes = len(problem.demands)
    starts, places = _pairs_by_customer(pairs, nodes)
    served = np.zeros(nodes, np.bool_)
    joins, count = np.empty(nodes, np.int64), 0
    # A pair that cannot open a route now never can, so one pass finds all the openings.
    for opening in range(len(pairs)):
        head = tail = wide(pairs[opening, 0])
        if served[head] or served[pairs[opening, 1]]:
            continue
        load, length = problem.demands[head], lone_length(problem, head)
        join = opening if _fits(problem, pairs, opening, head, load, length) else len(pairs)
        while join < len(pairs):
            i, j = wide(pairs[join, 0]), wide(pairs[join, 1])
            end, new = (i, j) if served[i] or join == opening else (j, i)
            head, tail = (head, new) if end == tail else (new, tail)
            served[i] = served[j] = True
            load += problem.demands[new]
            length += lone_length(problem, new) - saving(problem, i, j)
            joins[count], count = join, count + 1

            join = len(pairs)
            for end, side in ((tail, 0), (head, 1)):
                for place in places[starts[end] : starts[end + 1]]:
                    if place >= join:
                        break
                    if (
                        not served[pairs[place, 0] + pairs[place, 1] - end]
                        and (problem.symmetric or pairs[place, side] == end)
                        and _fits(problem, pairs, wide(place), end, load, length)
                    ):
                        join = place
    return joins[:count]


@inlined
def _fits(
    problem: Problem, pairs: np.ndarray, place: int, end: int, load: int, length: float
) -> bool:
    """Whether a route of this load and length can add, at ``end``, the other customer of a pair."""
    i, j = pairs[place, 0], pairs[place, 1]
    new = i + j - end
    return (
        load + problem.demands[new] <= problem.capacity
        and length + lone_length(problem, new) - saving(problem, i, j) <= problem.max_length
    )


@kernel
def _pairs_by_customer(pairs: np.ndarray, nodes: int) -> tuple[np.ndarray, np.ndarray]:
    """Customer ``c`` is in the pairs at ``places[starts[c]:starts[c + 1]]``, in rising order."""
    starts = np.zeros(nodes + 2, np.int64)
    for customer in pairs.ravel():
        starts[customer + 2] += 1
    for customer in range(nodes):
        starts[customer + 2] += starts[customer + 1]
    places = np.empty(pairs.size, np.int32)
    for k, customer in enumerate(pairs.ravel()):
        places[starts[customer + 1]] = k // 2
        starts[customer + 1] += 1
    return starts, places
