"""Removing and inserting whole orders, with the reloads beside them."""

from cvrp.compiled import inlined, kernel
from cvrp_kernels.integers import index, wide
from cvrp_kernels.random_stream import uniform
from cvrp_search import fitted
from cvrp_search.engine.solution.edits import cut_out, insert
from cvrp_search.engine.solution.undo_log import log_stop
from cvrp_search.engine.solution.working_solution import (
    ABSENT,
    WorkingSolution,
    after,
    is_customer,
    route_of,
)
from cvrp_search.evaluators.general.bounded.candidates import added_by_draft
from cvrp_search.evaluators.general.bounded.marks import Marks, draft_route, refresh
from cvrp_search.evaluators.general.state import penalised


@inlined
def served_member(state: Marks, order: int) -> int:
    """The customer or pickup that serves an order, or 0 if it is in no route."""
    member = order
    while route_of(state.solution, member) == ABSENT:
        member = wide(state.draft.data.sites[index(member)].rival)
        if member == order:
            return 0
    return member


@kernel(allocates=False)
def complete_ruin(state: Marks) -> None:
    """Remove the other end of each removed pair, and list each removed order once, by its leader.

    The reload before a removed customer mostly stays where it is. Otherwise two trips become one.
    """
    solution, work, count = state.solution, state.work, 0
    for k in range(work.num_removed):
        customer = wide(work.removed[k])
        if solution.stops[index(customer)].reload and uniform(work.stream) >= fitted.MERGED_TRIPS:
            _pass_reload_on(solution, customer)
        _remove(state, wide(state.draft.data.sites[index(customer)].partner))
        order = state.variant.leaders[index(customer)]
        if state.seen_in[order] != work.trial:
            work.removed[count], state.seen_in[order], count = order, work.trial, count + 1
    work.num_removed = count


@inlined
def _remove(state: Marks, customer: int) -> None:
    if route_of(state.solution, customer) != ABSENT:
        cut_out(state.solution, customer, wide(1), state.scratch, wide(0))
        _pass_reload_on(state.solution, customer)


@inlined
def _pass_reload_on(solution: WorkingSolution, customer: int) -> None:
    """Give a removed customer's reload to the next one. Its link still leads along its route."""
    reload, stop = solution.stops[index(customer)].reload, after(solution, customer)
    while reload and route_of(solution, stop) == ABSENT:
        stop = after(solution, stop)
    if reload and is_customer(solution, stop):
        log_stop(solution, stop)
        solution.stops[index(stop)].reload = reload


@kernel(allocates=False)
def insert_found(state: Marks) -> None:
    """Insert an order at the place that was found last."""
    solution, stop, tail = state.solution, state.found_member, state.found_tail
    reload = state.found_before
    for _ in range(1 + state.draft.data.sites[index(stop)].pairs):
        log_stop(solution, stop)
        insert(solution, stop, tail)
        head = solution.stops[index(after(solution, stop))]
        solution.stops[index(stop)].reload, head.reload = reload, 0
        stop, tail, reload = (
            wide(state.draft.data.sites[index(stop)].partner),
            state.found_second,
            0,
        )
    head.reload = state.found_after
    refresh(state, wide(head.route))


@kernel(allocates=False)
def drop_if_unpaid(state: Marks, order: int, prize: float) -> None:
    """Take an order out of its route, if that saves more than this prize."""
    member = served_member(state, order)
    r = route_of(state.solution, member)
    if r == ABSENT or penalised(state.routes[r]) - min(state.routes[r].rule_cost, 0.0) <= prize:
        return
    draft_route(state, r, member)
    saving = -added_by_draft(state, r) if state.draft.size > 2 else penalised(state.routes[r])
    if saving > prize:
        _remove(state, member)
        _remove(state, wide(state.draft.data.sites[index(member)].partner))
        refresh(state, r)
