"""The steps of tabu search: choosing the best move that is allowed, and remembering it."""

from typing import NamedTuple

import numpy as np

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import wide
from cvrp_kernels.random_stream import below, new_stream
from cvrp_search.neighbourhoods.moves import (
    OR_OPT_2,
    RELOCATE,
    SWAP,
    TAILS,
    TWO_OPT,
    make_move,
    move_change,
)
from cvrp_search.solution.problem_data import ProblemData, arc, excess
from cvrp_search.solution.undo_log import commit, keep_if_best, undo
from cvrp_search.solution.working_solution import (
    WorkingSolution,
    after,
    before,
    depot_of,
    is_customer,
    spare_route,
)

_FEWEST_ARCS, _MOST_ARCS = 5, 20
# Arcs share this many slots. A clash only makes one more arc tabu for a few iterations.
_SLOTS = 65_521
# The penalty's change in one iteration, and how far it may stray from its first value.
_PENALTY_STEP, _PENALTY_RANGE = 1.1, 1000.0
# The moves that make v adjacent to u, and whether each takes the stop before or after u and v.
_MOVES = (RELOCATE, RELOCATE, OR_OPT_2, SWAP, SWAP, TAILS, TWO_OPT, TWO_OPT)
_AT_U = (0, 0, 0, 0, 0, 0, 0, -1)
_AT_V = (0, -1, 0, -1, 1, -1, 0, -1)


class Memory(NamedTuple):
    """What a tabu search carries from one step to the next."""

    tenure: int
    first_penalty: float
    penalty: np.ndarray  # One number: that of a unit of excess, on every route.
    tabu_until: np.ndarray  # For each slot of arcs, an iteration.
    stream: np.ndarray
    held: np.ndarray


def new_memory(tenure: int, penalty: float, rng: np.random.Generator) -> Memory:
    tabu_until, held = np.zeros(_SLOTS, np.int64), np.zeros(4, np.uint32)
    return Memory(tenure, penalty, np.array([penalty]), tabu_until, new_stream(rng), held)


@kernel(allocates=False)
def take_steps(
    solution: WorkingSolution, memory: Memory, threshold: float, first: int, steps: int
) -> None:
    """Do some iterations on the arcs that are no longer than the threshold."""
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
    """A move and its two stops, which are 0 if no move is allowed."""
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
    return stop if side == 0 else after(solution, stop) if side > 0 else before(solution, stop)


@kernel(allocates=False)
def _allowed(
    solution: WorkingSolution, memory: Memory, move: int, u: int, v: int, now: int
) -> bool:
    """Try a move. It must change an arc, and add none that is tabu unless it gives a new best."""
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
    """The slot of the arc that leaves a stop in one set of links, or -1 if the other has it too."""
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
    return stop if stop <= data.customers else 0
