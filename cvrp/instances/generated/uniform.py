"""The uniform instances of learning-based work (Nazari et al., 2018; Kool et al., 2019)."""

import numpy as np

from cvrp.errors import InputError, require_positive, require_whole
from cvrp.model.instance import Instance

# The capacity that goes with each number of customers in rl4co.
_CAPACITIES = {
    10: 20,
    20: 30,
    50: 40,
    75: 45,
    100: 50,
    125: 55,
    150: 60,
    200: 70,
    500: 100,
    1000: 150,
}
_HEAVIEST = 9


def uniform_instances(
    count: int = 100, customers: int = 100, capacity: float | None = None, seed: int = 0
) -> list[Instance]:
    """Points in the unit square, with demands from 1 to 9.

    All depots are drawn first, then all customers, then all demands, as in rl4co's
    ``generate_vrp_data``. So a seed gives rl4co's set only at the same ``count``: its test set is
    ``count=10000, seed=1234``. A smaller count does not give the first instances of that set.
    """
    require_whole("count", count, least=1)
    require_whole("customers", customers, least=1)
    require_whole("seed", seed, least=0)
    if seed >= 2**32:
        raise InputError("seed must be below 2**32")
    if (capacity := _CAPACITIES.get(customers) if capacity is None else capacity) is None:
        sizes = ", ".join(map(str, _CAPACITIES))
        raise InputError(f"give capacity=; there is a usual one only for {sizes} customers")
    require_positive("capacity", capacity)
    rng = np.random.RandomState(seed)
    depots = rng.uniform(size=(count, 1, 2))
    points = np.hstack([depots, rng.uniform(size=(count, customers, 2))]).astype(np.float32)
    demands = rng.randint(1, _HEAVIEST + 1, size=(count, customers))
    return [
        Instance.from_coordinates(own, np.r_[0, loads], capacity)
        for own, loads in zip(points, demands, strict=True)
    ]
