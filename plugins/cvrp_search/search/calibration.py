"""Taking a poor start down to a fair solution, and measuring the scales and the speed on that."""

import math

from cvrp_search.ruin_recreate.penalties import FORBIDDEN
from cvrp_search.search.scales import measure
from cvrp_search.search.state import Search

_ITERATIONS_PER_CUSTOMER, _LEAST_ITERATIONS = 4, 9000
_MOST_OF_BUDGET = 0.1


def calibrate(search: Search) -> float:
    """Returns an estimate of the iterations per customer that the rest of the budget allows."""
    search.load(search.best, FORBIDDEN)
    started, customers = search.progress, search.data.customers
    until = started + _MOST_OF_BUDGET * (1 - started)
    enough = max(_ITERATIONS_PER_CUSTOMER * customers, _LEAST_ITERATIONS)
    enough = min(enough, math.ceil(_MOST_OF_BUDGET * search.iterations_left))
    while search.done < enough and search.progress < until:
        with search.charged() as annealer:
            annealer.descend(enough - search.done)
    search.use_scales(measure(search.solution))
    spent = max(search.progress - started, 1e-12)
    return search.done / customers * (1 - search.progress) / spent
