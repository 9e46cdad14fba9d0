"""The settings and the working space of ruin and recreate."""

from typing import NamedTuple

import numpy as np

from cvrp_kernels.random_stream import new_stream


class Rules(NamedTuple):
    """What stays the same throughout a search."""

    removed: float  # The mean number of customers that one ruin removes.
    longest: float  # The most in one string.
    share: float  # The length of a solution for each customer: the scale of all costs.
    thorough: float  # The share of recreations that try every place in the ruined routes.


class Climate(NamedTuple):
    """The conditions of one slice of iterations. A sweep is one iteration for each customer."""

    temperature: float
    rise: float = 0.0  # How much a route's price grows in a sweep while it is over a limit.
    fall: float = 0.0  # How much all prices together shrink in a sweep while none is.
    floor: float = 0.0  # The least price, as a multiple of a route's length over the capacity.
    pull: float = 0.0  # The reward for load, as such a multiple. It packs far routes tightly.


class Scratch(NamedTuple):
    """What one thread needs beside its plan."""

    stream: np.ndarray
    removed: np.ndarray
    keys: np.ndarray
    ruined: np.ndarray  # For each route. That of the absent customers always counts as ruined.


def new_scratch(customers: int, rng: np.random.Generator) -> Scratch:
    removed, keys = np.zeros(customers + 4, np.uint32), np.zeros(customers, np.int64)
    return Scratch(new_stream(rng), removed, keys, np.arange(customers + 2) == 0)
