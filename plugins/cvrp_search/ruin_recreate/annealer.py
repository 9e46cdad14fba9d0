"""Running the compiled ruin-and-recreate loop on one thread's solution, in short slices."""

import time

import numpy as np

from cvrp_search.compiler.errors import failure
from cvrp_search.ruin_recreate.loop import iterate
from cvrp_search.ruin_recreate.operator_table import OperatorTable
from cvrp_search.ruin_recreate.params import AnnealingParams
from cvrp_search.ruin_recreate.penalties import raise_penalties
from cvrp_search.ruin_recreate.recreate import insert_all
from cvrp_search.ruin_recreate.strategy import Strategy
from cvrp_search.ruin_recreate.workspace import new_workspace
from cvrp_search.solution.loading import excesses, load_routes, used_routes
from cvrp_search.solution.problem_data import ProblemData
from cvrp_search.solution.routes import Routes
from cvrp_search.solution.undo_log import keep_if_best

# The iterations in one slice. With the stock operators they take a few milliseconds.
SLICE = 3000
# Under a time limit, slow operators get slices of about this length.
_SLICE_SECONDS = 0.02
# A slice draws its centres from this many consecutive customers, whose data fit in the cache.
_WINDOW = 1000


class Annealer:
    """One thread's working solution and compiled operators, with a count of its iterations.

    The solution may hold only some of the customers. Calibration and repair always use the stock
    operators, so that two strategies differ only in the annealing itself.

    Attributes
    ----------
    timed
        Whether the run has a time limit. Then a slice ends early if the operators are slow.
        Otherwise no decision depends on the clock, so that runs repeat.
    cancelled
        Another thread sets this to end the current slice early.
    """

    def __init__(
        self, data: ProblemData, strategy: Strategy, rng: np.random.Generator, timed: bool
    ) -> None:
        self.work = new_workspace(data, rng)
        self.solution = self.work.solution
        self.chosen = OperatorTable(strategy, self.work)
        self.stock = OperatorTable(Strategy(), self.work)
        self.thorough = 1.0  # The share of thorough trials, unless the strategy sets one.
        self.done = 0
        self._customers, self._windows_done = np.empty(0, np.int64), 0
        self.timed, self.cancelled = timed, False
        self._pace = 1 if timed else SLICE

    def load(
        self,
        routes: Routes,
        fleet: int,
        penalty: np.ndarray,
        missing: np.ndarray | None = None,
        adapted: np.ndarray | None = None,
    ) -> None:
        """Replace the solution by ``routes``, then insert the ``missing`` customers in order.

        ``fleet`` is the most routes allowed. ``adapted`` gives each of the routes its own penalty
        on excess. Without it, and for routes opened later, the penalty is ``penalty``.
        """
        solution, data = self.solution, self.solution.data
        penalties = penalty if adapted is None else np.append(adapted, penalty)
        load_routes(solution, routes, fleet, penalties)
        if missing is not None:
            insert_all(self.work, missing)
        keep_if_best(solution)
        self._customers = np.flatnonzero(solution.stops["route"][: data.customers + 1])
        self.work.customers[: len(self._customers)] = self._customers
        self.work.service = data.service_times[self._customers].sum()

    def run(self, params: AnnealingParams, most: int, centres: np.ndarray | None = None) -> None:
        """Make up to ``most`` trials with the chosen operators, and update the weights of the
        ruins.

        Centres are drawn from ``centres``, or by default from the next block of 1,000 customers.
        """
        started = time.perf_counter()
        count = self._slice(self.chosen, params, min(most, self._pace), centres)
        self.chosen.adapt_weights()
        if self.timed:
            affordable = count * _SLICE_SECONDS / max(time.perf_counter() - started, 1e-9)
            self._pace = max(1, int(min(affordable, 8 * self._pace)))

    def descend(self, most: int) -> None:
        """Make up to ``most`` trials with the stock operators, accepting no worse solution."""
        self._slice(self.stock, AnnealingParams(0.0), most, None)

    def repair(self, temperature: float, most: int, inflation: float = 1.0) -> None:
        """Raise the penalties of some infeasible routes, and make up to ``most`` trials there.

        Repeated calls push the excess from route to route until it reaches one with spare capacity.
        ``inflation`` multiplies the penalties of all routes, so that opening a new route soon
        becomes cheaper than any excess.
        """
        solution = self.solution
        routes = used_routes(solution)[excesses(solution) > 0]
        routes = routes[: 1 + np.searchsorted(solution.routes["size"][routes].cumsum(), SLICE // 8)]
        raise_penalties(solution, routes, inflation)
        centres = self.customers_of(routes)
        most = min(most, 100 + 8 * len(centres))
        self._slice(self.stock, AnnealingParams(temperature), most, centres)

    def customers_of(self, routes: np.ndarray) -> np.ndarray:
        """All customers that are now in the routes with the given route numbers."""
        wanted = np.zeros(len(self.solution.routes), np.bool_)
        wanted[routes] = True
        return self._customers[wanted[self.solution.stops["route"][self._customers]]]

    def _slice(
        self, table: OperatorTable, params: AnnealingParams, most: int, centres: np.ndarray | None
    ) -> int:
        """Call the compiled loop for up to ``most`` trials, and return how many it made.

        An exception in compiled code is raised again with the name of the operator that was
        running.
        """
        # An iteration may walk along whole routes, so very long ones get shorter slices.
        route_size = len(self._customers) // self.solution.used
        count = min(most, max(10, SLICE * 500 // (500 + route_size)))
        ingredients = table.ingredients
        if ingredients.thorough < 0:
            ingredients = ingredients._replace(thorough=self.thorough)
        centres = self._next_window() if centres is None else centres
        trials, done = self.work.trial, 0
        try:
            while done < count and not (done and (self.timed or self.cancelled)):
                done += iterate(self.work, table.rows, ingredients, params, centres, count - done)
        except Exception as error:
            if self.work.trial == trials:
                raise
            raise failure(table.describe(self.work.running), error) from None
        self.done += done
        return done

    def _next_window(self) -> np.ndarray:
        """The next block of about 1,000 consecutive customers. The blocks take turns."""
        windows = -(-len(self._customers) // _WINDOW)
        window, self._windows_done = self._windows_done % windows, self._windows_done + 1
        first, stop = (len(self._customers) * k // windows for k in (window, window + 1))
        return self._customers[first:stop]
