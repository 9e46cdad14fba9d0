"""The iterations of tabu search: making the best allowed move, and making its removed arcs tabu."""

from typing import NamedTuple

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import wide
from cvrp_kernels.random_stream import below, new_stream
from cvrp_search.engine.solution.problem_data import ProblemData, arc, excess
from cvrp_search.engine.solution.undo_log import commit, keep_if_best, undo
from cvrp_search.engine.solution.working_solution import (
    WorkingSolution,
    after,
    before,
    depot_of,
    is_customer,
    spare_route,
)
from cvrp_search.evaluators.plain.neighbourhoods.moves import (
    OR_OPT_2,
    RELOCATE,
    SWAP,
    TAILS,
    TWO_OPT,
    make_move,
    move_change,
)

_FEWEST_ARCS, _MOST_ARCS = 5, 20
# Arcs are hashed into this many slots. A collision only makes one more arc tabu for a while.
_SLOTS = 65_521
# The factor by which the penalty changes in one iteration, and the most by which it may differ from
# its first value.
_PENALTY_STEP, _PENALTY_RANGE = 1.1, 1000.0
# The moves that make v adjacent to u. _AT_U and _AT_V say whether each is applied to that stop (0),
# its predecessor (-1) or its successor (1).
_MOVES = (RELOCATE, RELOCATE, OR_OPT_2, SWAP, SWAP, TAILS, TWO_OPT, TWO_OPT)
_AT_U = (0, 0, 0, 0, 0, 0, 0, -1)
_AT_V = (0, -1, 0, -1, 1, -1, 0, -1)


class Memory(NamedTuple):
    """The state of a tabu search between iterations: penalty, tabu list and scratch space."""

    tenure: int
    first_penalty: float
    penalty: np.ndarray  # One entry: the penalty on a unit of excess, for all routes.
    tabu_until: np.ndarray  # For each slot, the iteration until which its arcs are tabu.
    stream: np.ndarray
    held: np.ndarray


def new_memory(tenure: int, penalty: float, rng: np.random.Generator) -> Memory:
    """Create the state of a tabu search with an empty tabu list."""
    tabu_until, held = np.zeros(_SLOTS, np.int64), np.zeros(4, np.uint32)
    return Memory(tenure, penalty, np.array([penalty]), tabu_until, new_stream(rng), held)


@kernel(allocates=False)
def take_steps(
    solution: WorkingSolution, memory: Memory, threshold: float, first: int, steps: int
) -> None:
    """Make ``steps`` moves, numbered from ``first``, that create arcs of at most ``threshold``."""
    for now in range(first, first + steps):
        _adapt_penalty(solution, memory)
        move, u, v = _best_move(solution, memory, threshold, now)
        if u:
            make_move(solution, move, u, v, memory.held)
            until = now + 1 + memory.tenure + below(memory.stream, memory.tenure + 1)
            for k in range(solution.num_trial_stops):
                slot = _own_arc(
                    solution.data,
                    solution.kept_stops,
                    solution.stops,
                    wide(solution.trial_stops[k]),
                )
                if slot >= 0:
                    memory.tabu_until[slot] = until
            commit(solution)
            keep_if_best(solution)


@inlined
def _adapt_penalty(solution: WorkingSolution, memory: Memory) -> None:
    """Raise every route's penalty by 10% if the solution is infeasible, and lower it otherwise."""
    penalty = memory.penalty[0] * (_PENALTY_STEP if solution.infeasible else 1 / _PENALTY_STEP)
    penalty = min(
        max(penalty, memory.first_penalty / _PENALTY_RANGE), memory.first_penalty * _PENALTY_RANGE
    )
    memory.penalty[0] = penalty
    for r in solution.ranking[: solution.used + 1]:
        solution.routes[r].penalty = solution.kept_routes[r].penalty = penalty


@inlined
def _best_move(
    solution: WorkingSolution, memory: Memory, threshold: float, now: int
) -> tuple[int, int, int]:
    """The cheapest allowed move on the short arcs, as (move, u, v). ``u`` is 0 if there is none."""
    best, lowest = (wide(0), wide(0), wide(0)), np.inf
    for customer in range(1, solution.data.customers + 1):
        for k in range(
            -1 if spare_route(solution) else 0, min(_MOST_ARCS, solution.data.near.shape[1])
        ):
            other = (
                depot_of(solution, spare_route(solution))
                if k < 0
                else wide(solution.data.near[customer, k])
            )
            if k >= _FEWEST_ARCS and arc(solution.data, customer, other) > threshold:
                break
            for way in range(len(_MOVES)):
                u, v = _beside(solution, customer, _AT_U[way]), _beside(solution, other, _AT_V[way])
                if is_customer(solution, u):
                    change = move_change(solution, _MOVES[way], u, v)
                    if change < lowest and _allowed(solution, memory, _MOVES[way], u, v, now):
                        best, lowest = (_MOVES[way], u, v), change
    return best


@inlined
def _beside(solution: WorkingSolution, stop: int, side: int) -> int:
    """The stop itself if ``side`` is 0, its successor if positive, its predecessor if negative."""
    return stop if side == 0 else after(solution, stop) if side > 0 else before(solution, stop)


@kernel(allocates=False)
def _allowed(
    solution: WorkingSolution, memory: Memory, move: int, u: int, v: int, now: int
) -> bool:
    """Whether a move changes some arc, and either adds no tabu arc or gives a new best solution.

    The move is made and undone to find out.
    """
    make_move(solution, move, u, v, memory.held)
    changes = tabu = False
    for k in range(solution.num_trial_stops):
        stop = wide(solution.trial_stops[k])
        added = _own_arc(solution.data, solution.stops, solution.kept_stops, stop)
        changes |= (
            added >= 0 or _own_arc(solution.data, solution.kept_stops, solution.stops, stop) >= 0
        )
        tabu |= added >= 0 and memory.tabu_until[added] > now
    allowed = changes and (not tabu or _is_new_best(solution))
    undo(solution)
    return allowed


@inlined
def _is_new_best(solution: WorkingSolution) -> bool:
    """Whether the uncommitted move gives a feasible solution that is shorter than the best."""
    infeasible, length = solution.infeasible, solution.length
    for k in range(solution.num_trial_routes):
        route, kept = (
            solution.routes[solution.trial_routes[k]],
            solution.kept_routes[solution.trial_routes[k]],
        )
        infeasible += excess(solution.data, route.load, route.length) > 0
        infeasible -= excess(solution.data, kept.load, kept.length) > 0
        length += route.length - kept.length
    return infeasible == 0 and length < solution.best_length * (1 - 1e-12)


@inlined
def _own_arc(data: ProblemData, these: np.ndarray, those: np.ndarray, stop: int) -> int:
    """The tabu slot of the arc that leaves ``stop`` in the links ``these``.

    It is -1 if the links ``those`` have the same arc, so that the move neither adds nor removes it.
    """
    tail, head = _node(data, stop), _node(data, wide(these[stop].next))
    customer, other = (tail, head) if tail else (head, tail)
    ahead = _node(data, wide(those[customer].next)) == other
    behind = _node(data, wide(those[customer].prev)) == other
    if tail == head or ((ahead or behind) if data.symmetric else ahead if tail else behind):
        return -1
    if data.symmetric and tail > head:
        tail, head = head, tail
    return (tail * 40_503 + head) % _SLOTS


@inlined
def _node(data: ProblemData, stop: int) -> int:
    """The node of a stop: the customer itself, or 0 for any route's copy of the depot."""
    return stop if stop <= data.customers else 0
