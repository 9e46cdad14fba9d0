"""The three steps of a trial that operators decide: the ruin, the order and the threshold.

``operators`` is a table with a row for each ruin, then one for the order and one for the
acceptance. The loop calls each by the address of its machine code, so a new operator does not
recompile the loop.
"""

import numpy as np

from cvrp.compiled import inlined
from cvrp_kernels.integers import index, wide
from cvrp_kernels.random_stream import uniform
from cvrp_search import fitted
from cvrp_search.compiler.calling import call_address
from cvrp_search.ruin_recreate.workspace import Workspace

ROW = np.dtype(
    [
        *((address, "i8") for address in ("code", "fields", "view")),
        *((count, "i8") for count in ("trials", "accepted", "bests")),
        ("weight", "f8"),  # The ruins' weights add up to 1.
        ("gain", "f8"),
        ("effort", "f8"),
    ]
)
# Thresholds are clipped to this, which is above any real cost and below the forbidding penalty.
_WIDEST_THRESHOLD = 1e60


@inlined
def ruin(work: Workspace, operators: np.ndarray, centre: int) -> int:
    """Draw a ruin by the weights, let it remove customers around ``centre``, and return its row."""
    chosen, last = 0, len(operators) - 3
    if last:
        draw = uniform(work.stream) - operators[0].weight
        while draw >= 0 and chosen < last:
            chosen += 1
            draw -= operators[chosen].weight
    work.is_ruining = True
    _call(work, operators, chosen, centre)
    work.is_ruining = False
    return chosen


@inlined
def order(work: Workspace, operators: np.ndarray) -> None:
    """Sort the removed customers by the order operator's key, into ``work.ordered``."""
    for k in range(work.num_removed):
        work.keys[k] = _call(work, operators, len(operators) - 2, wide(work.removed[k]))
    _sort_removed(work)


@inlined
def _sort_removed(work: Workspace) -> None:
    """Sort the removed customers by their keys, stably, by counting the smaller keys of each.

    This takes quadratic time, but has no unpredictable branch, and so beats a real sort on ten
    items.
    """
    keys, count = work.keys, work.num_removed
    for k in range(count):
        rank = 0
        for other in range(count):
            rank += (keys[other] < keys[k]) | ((keys[other] == keys[k]) & (other < k))
        work.ordered[index(rank)] = work.removed[k]


@inlined
def threshold(work: Workspace, operators: np.ndarray) -> float:
    """Ask the acceptance operator how much this trial may add to the penalised cost."""
    limit = _call(work, operators, len(operators) - 1, wide(0))
    return min(max(limit, -_WIDEST_THRESHOLD), _WIDEST_THRESHOLD)


@inlined
def count_trial(work: Workspace, row: np.record, accepted: bool, best: bool, change: float) -> None:
    """Add one trial to the counts, the gain and the effort in the row of the ruin that made it."""
    row.trials += 1
    row.accepted += accepted
    row.bests += best
    row.gain += min(max(-change, 0.0), work.solution.length)
    row.effort += work.num_removed + fitted.FIXED_EFFORT


@inlined
def _call(work: Workspace, operators: np.ndarray, number: int, argument: int) -> float:
    """Call the operator in row ``number`` with a customer, and raise if it returns NaN."""
    row, work.running = operators[index(number)], number
    result = call_address(row.code, row.fields, row["view"], argument)
    if np.isnan(result):
        raise ValueError("it returned NaN")
    return result
