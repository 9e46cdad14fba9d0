"""Order crossover (Davis, 1985) of two giant tours."""

import numpy as np

from cvrp.compiled import kernel


@kernel(allocates=False)
def order_crossover(
    keeper: np.ndarray,
    donor: np.ndarray,
    first: int,
    last: int,
    child: np.ndarray,
    kept: np.ndarray,
) -> None:
    """Keep ``keeper[first:last + 1]`` in place, and go on from there in the donor's order.

    ``kept`` is scratch space with a flag for each node.
    """
    size = len(child)
    kept[:] = False
    for position in range(first, last + 1):
        child[position] = keeper[position]
        kept[keeper[position]] = True
    source = target = last
    for _ in range(size):
        source = source + 1 if source + 1 < size else 0
        if not kept[donor[source]]:
            target = target + 1 if target + 1 < size else 0
            child[target] = donor[source]
