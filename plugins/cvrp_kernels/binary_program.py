"""Solving a 0-1 program with HiGHS: silently, on one thread, and within a budget."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

# Under an iteration budget alone, a search tree stops here, so that results stay repeatable.
NODE_LIMIT = 2000


class Answer(NamedTuple):
    """The best choice found, if any, and whether the search was complete."""

    chosen: np.ndarray | None
    proved: bool


def run_highs(highs: Any) -> None:
    """Solve in a thread of its own, which leaves this one free to take Ctrl-C."""
    highs.HandleUserInterrupt = True
    solver = highs.startSolve()
    try:
        while solver.is_alive():
            solver.join(0.05)
    finally:
        highs.cancelSolve()
        highs.wait()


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
        """Search for at most ``seconds``; if that is infinite, up to the node limit."""
        import highspy

        highs = self._model()
        highs.setOptionValue("mip_rel_gap", 0.0)
        if np.isfinite(seconds):
            highs.setOptionValue("time_limit", float(seconds))
        else:
            highs.setOptionValue("mip_max_nodes", NODE_LIMIT)
        if incumbent is not None:
            columns = np.arange(len(self.costs), dtype=np.int32)
            highs.setSolution(len(columns), columns, incumbent.astype(np.float64))
        run_highs(highs)
        ended = highspy.HighsModelStatus
        proved = highs.getModelStatus() in (ended.kOptimal, ended.kInfeasible)
        if highs.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
            return Answer(None, proved)
        return Answer(np.array(highs.getSolution().col_value) > 0.5, proved)

    def prices(self, seconds: float) -> np.ndarray | None:
        """Each row's dual value where ``x`` may be any fraction; None if time runs out."""
        import highspy

        highs = self._model(whole=False)
        highs.setOptionValue("time_limit", max(0.0, float(seconds)))
        highs.setOptionValue("solver", "ipm")
        highs.setOptionValue("run_crossover", "off")
        highs.setOptionValue("presolve", "off")
        run_highs(highs)
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        return np.array(highs.getSolution().row_dual)

    def _model(self, whole: bool = True) -> Any:
        import highspy

        count = len(self.costs)
        highs = highspy.Highs()
        highs.silent()
        highs.setOptionValue("threads", 1)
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
