"""Solving a 0-1 program with HiGHS: silently, on one thread, and within a budget."""

import warnings
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cvrp_kernels.highs import Highs, HighsError, Outcome

# Under an iteration budget alone, a search tree stops here, so that results stay repeatable.
NODE_LIMIT = 2000


class Answer(NamedTuple):
    """The best choice found, if any, and whether the search was complete."""

    chosen: np.ndarray | None
    proved: bool


@dataclass(frozen=True)
class BinaryProgram:
    """Minimise ``costs @ x`` with ``lower <= A @ x <= upper``, for ``x`` of zeros and ones.

    Column ``k`` of ``A`` has ``values[starts[k]:starts[k + 1]]`` in the ``rows`` of that slice.
    """

    costs: np.ndarray
    starts: np.ndarray
    rows: np.ndarray
    values: np.ndarray
    lower: np.ndarray
    upper: np.ndarray

    def solve(self, seconds: float, incumbent: np.ndarray | None = None) -> Answer:
        """Search for at most ``seconds``; if that is infinite, up to the node limit.

        ``incumbent`` is a solution to start from. If HiGHS fails, this warns and finds nothing.
        """
        import highspy

        try:
            highs = self._model(seconds, whole=True)
            highs.set_options(mip_rel_gap=0.0)
            if not np.isfinite(seconds):
                highs.set_options(mip_max_nodes=NODE_LIMIT)
            if incumbent is not None:
                columns = np.arange(len(self.costs), dtype=np.int32)
                highs.setSolution(len(columns), columns, incumbent.astype(np.float64))
            proved = highs.run() != Outcome.LIMIT
        except HighsError as error:
            _warn(error)
            return Answer(None, False)
        if highs.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
            return Answer(None, proved)
        return Answer(np.array(highs.getSolution().col_value) > 0.5, proved)

    def prices(self, seconds: float) -> np.ndarray | None:
        """Each row's dual value in the linear relaxation.

        Returns None if the time runs out, and with a warning if HiGHS fails.
        """
        try:
            highs = self._model(seconds, whole=False)
            highs.set_options(solver="ipm", run_crossover="off", presolve="off")
            if highs.run() == Outcome.OPTIMAL:
                return np.array(highs.getSolution().row_dual)
        except HighsError as error:
            _warn(error)
        return None

    def _model(self, seconds: float, whole: bool) -> Highs:
        import highspy

        count = len(self.costs)
        highs = Highs(interruptible=True, time_limit=max(0.0, float(seconds)))
        highs.passModel(
            count,
            len(self.lower),
            len(self.values),
            highspy.MatrixFormat.kColwise,
            highspy.ObjSense.kMinimize,
            0.0,
            self.costs.astype(np.float64),
            np.zeros(count),
            np.full(count, 1.0 if whole else np.inf),
            self.lower.astype(np.float64),
            self.upper.astype(np.float64),
            self.starts.astype(np.int32),
            self.rows.astype(np.int32),
            self.values.astype(np.float64),
            np.full(count, whole, np.int32),
        )
        return highs


def _warn(error: HighsError) -> None:
    """Every caller has a heuristic solution to go on with, so a failure does not end the run."""
    message = f"{error}; the run goes on without the result of this integer program"
    warnings.warn(message, RuntimeWarning, stacklevel=3)
