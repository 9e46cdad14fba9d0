"""The plain evaluator: one capacity and one length limit, with a penalty on each route's excess."""

import numpy as np

from cvrp.compiled import inlined
from cvrp_kernels.structs import Struct
from cvrp_search.engine.solution.undo_log import commit, keep_if_best, trial_differs, undo
from cvrp_search.engine.solution.working_solution import WorkingSolution
from cvrp_search.engine.strategy import Ingredients
from cvrp_search.engine.workspace import Workspace
from cvrp_search.evaluators.plain.opening_move import make_opening_move
from cvrp_search.evaluators.plain.penalties import AnnealingParams, adapt_penalty
from cvrp_search.evaluators.plain.recreate import recreate


class PlainEvaluator(Struct, frozen=True):
    """The loop's ``Evaluator`` for an instance without features. That class documents each method.

    The working solution already has each route's load and length, so it keeps nothing of its own.
    """

    work: Workspace

    @inlined
    def adapt(self, params: AnnealingParams, customer: int) -> None:
        adapt_penalty(self.work.solution, params, customer)

    @inlined
    def centre(self, centres: np.ndarray, customer: int) -> int:
        return customer

    @inlined
    def opening_move(self, ingredients: Ingredients, centre: int) -> int:
        make_opening_move(self.work, ingredients.opening_move, centre)
        return centre

    @inlined
    def after_ruin(self, centre: int) -> None:
        pass

    @inlined
    def before_repair(self, centre: int, limit: float) -> None:
        pass

    @inlined
    def recreate(self, ingredients: Ingredients, params: AnnealingParams, limit: float) -> float:
        return recreate(self.work, limit)

    @inlined
    def worth_keeping(self) -> bool:
        # Most trials within the limit rebuild what was there, and undoing those is cheaper.
        return trial_differs(self.work.solution) and has_room(self.work.solution)

    @inlined
    def commit(self) -> bool:
        commit(self.work.solution)
        return keep_if_best(self.work.solution)

    @inlined
    def undo(self) -> None:
        undo(self.work.solution)


@inlined
def has_room(solution: WorkingSolution) -> bool:
    """Whether the routes in use after this trial have enough total capacity for the total demand.

    Closing a route and overloading the others can lower the penalised cost, but such a solution can
    never become feasible, so the trial is rejected.
    """
    used = solution.used + solution.opened
    for k in range(solution.num_trial_routes):
        used -= solution.routes[solution.trial_routes[k]].size == 0
    return used * float(solution.data.capacity) >= solution.load
