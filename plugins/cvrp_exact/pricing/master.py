"""The set-partitioning master (Balinski and Quandt, 1964), over the routes found so far."""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from cvrp_exact.cutting.relaxation import packed
from cvrp_exact.model.proof import Proof
from cvrp_exact.model.two_index import OutOfTimeError
from cvrp_exact.pricing.routes import Routes, as_table
from cvrp_exact.pricing.rows import Rows, coefficients
from cvrp_kernels.highs import Highs, HighsError, Outcome

# Simplex iterations between two looks at the clock, and for one side of a possible branch.
_SLICE, _PROBE_ITERATIONS = 500, 60
_DUAL_SIMPLEX, _PRIMAL_SIMPLEX = 1, 4
_MOST_ARTIFICIAL_COST = 1e9


class Master:
    """The linear program in HiGHS.

    Its first rows serve the customers. Its first columns are artificial: each serves one customer
    at a high cost, and counts only in the rows that it helps. So there is always a solution.
    A column for leaving out each customer that has a prize comes next. The best solution's routes
    follow and never leave, since they keep the duals moderate.

    Attributes
    ----------
    rows, routes
        The further rows and columns.
    value, duals, shares, artificial
        Of the last solution: its cost, the duals of all rows, each route's share, and whether an
        artificial column is in use. Until a row has been solved for, its dual is a guess.
    """

    def __init__(
        self,
        proof: Proof,
        rows: Rows,
        duals: np.ndarray,
        routes: Routes,
        expired: Callable[[], bool],
    ) -> None:
        self._costs, self._unit, self._expired = proof.problem.costs, proof.unit, expired
        self._highs = Highs(presolve="off", solver="simplex", dual_feasibility_tolerance=1e-9)

        self._prizes, staying = proof.problem.prizes, as_table(proof.feasible_routes)
        self._customers = count = len(self._prizes)
        self._artificial_cost = max(staying.costs(self._costs) / self._unit, default=count) + 1
        ones = np.ones(count)
        self._highs.addRows(count, ones, ones, *packed(np.empty((count, 0))))
        self._add_columns(ones * self._artificial_cost, np.eye(count))
        is_optional = self._prizes < np.inf
        self._add_columns(self._prizes[is_optional] / self._unit, np.eye(count)[is_optional])
        self._first_route = count + int(is_optional.sum())
        self.rows, self.routes = rows.only(np.arange(0)), as_table([])
        self.duals = np.zeros(count)
        self.add_rows(rows)
        self._staying = len(staying)
        self.add_routes(staying + routes)
        self.duals = duals

    def add_routes(self, routes: Routes) -> None:
        entries = np.c_[
            routes.visits(self._customers + 1)[:, 1:], coefficients(self.rows, routes).T
        ]
        self._add_columns(routes.costs(self._costs) / self._unit, entries)
        self.routes, self._strategy = self.routes + routes, _PRIMAL_SIMPLEX

    def add_rows(self, rows: Rows) -> None:
        count, self.rows = len(self.rows.kinds), self.rows.plus(rows)
        rows = self.rows.only(np.arange(count, len(self.rows.kinds)))  # Lifted, in a pool.
        artificial = rows.sets[:, 1:] & rows.from_below[:, None]
        left_out = np.zeros((len(rows.kinds), self._first_route - self._customers), bool)
        entries = np.c_[artificial, left_out, coefficients(rows, self.routes)]
        lower = np.where(rows.from_below, rows.sides, -math.inf)
        upper = np.where(rows.from_below, math.inf, rows.sides)
        self._highs.addRows(len(lower), lower, upper, *packed(entries))
        self._strategy = _DUAL_SIMPLEX
        self.duals = np.r_[self.duals, np.zeros(len(lower))]

    def drop_routes(self, gone: np.ndarray) -> None:
        places = self._columns(gone)
        self._highs.deleteCols(len(places), places)
        self.routes = self.routes[
            np.delete(np.arange(len(self.routes)), places - self._first_route)
        ]

    def forbid(self, gone: np.ndarray) -> None:
        """Drop routes that may be in the basis, which is lost unless they leave it first."""
        if len(places := self._columns(gone)):
            self._highs.changeColsBounds(len(places), places, *np.zeros((2, len(places))))
            self._strategy = _DUAL_SIMPLEX
            with suppress(HighsError):  # Only the basis is lost, and `solve` recovers from that.
                self._run()
            self.drop_routes(gone)

    def drop_rows(self, gone: np.ndarray) -> None:
        places = np.flatnonzero(gone).astype(np.int32) + self._customers
        self._highs.deleteRows(len(places), places)
        self.rows, self.duals = self.rows.only(~gone), np.delete(self.duals, places)

    def raise_artificial_cost(self) -> None:
        self._artificial_cost *= 10
        if self._artificial_cost > _MOST_ARTIFICIAL_COST:
            raise ArithmeticError("no cost drives the artificial columns out")
        places = np.arange(self._customers, dtype=np.int32)
        self._highs.changeColsCost(len(places), places, np.full(len(places), self._artificial_cost))

    def solve(self) -> None:
        """Solve from the last basis, and update ``value``, ``duals`` and the shares."""
        try:
            self._run()
        except HighsError:
            self._highs.clearSolver()  # A fresh start may avoid the numerical trouble.
            self._strategy = _DUAL_SIMPLEX
            self._run()
        solution, count = self._highs.getSolution(), self._customers
        self.value = self._highs.getObjectiveValue() * self._unit
        shares, self.duals = np.array(solution.col_value), np.array(solution.row_dual) * self._unit
        self.shares, self.artificial = shares[self._first_route :], shares[:count].max() > 1e-7
        self.duals[:count] = np.minimum(self.duals[:count], self._prizes)
        self.duals[count:][(self.duals[count:] > 0) != self.rows.from_below] = 0

    def slack_cuts(self) -> np.ndarray:
        """The cuts that the last solution does not lean on."""
        basic = [status.name == "kBasic" for status in self._highs.getBasis().row_status]
        return self.rows.are_cuts & basic[self._customers :]

    def probe(self, branch: Rows) -> float:
        """Estimate the value under one more row, without pricing. The value is no valid bound.

        It is minus infinity if HiGHS fails, so that another branch is preferred.
        """
        basis, rows, duals = self._highs.getBasis(), self.rows, self.duals
        self.add_rows(branch)
        try:
            self._run_for(_PROBE_ITERATIONS)
            value = self._highs.getObjectiveValue() * self._unit
        except HighsError:
            value = -math.inf
        self._highs.deleteRows(1, np.array([len(duals)], np.int32))
        self._highs.setBasis(basis)
        self.rows, self.duals = rows, duals
        return value

    def _columns(self, gone: np.ndarray) -> np.ndarray:
        places = np.flatnonzero(gone[self._staying :]) + self._staying + self._first_route
        return places.astype(np.int32)

    def _add_columns(self, costs: np.ndarray, entries: np.ndarray) -> None:
        bounds = np.zeros(len(costs)), np.full(len(costs), math.inf)
        self._highs.addCols(len(costs), costs, *bounds, *packed(entries))

    def _run(self) -> None:
        while (outcome := self._run_for(_SLICE)) == Outcome.LIMIT:
            pass
        if outcome != Outcome.OPTIMAL:
            raise HighsError("HiGHS found no solution of a linear program that has one")

    def _run_for(self, iterations: int) -> Outcome:
        if self._expired():
            raise OutOfTimeError
        self._highs.set_options(simplex_strategy=self._strategy, simplex_iteration_limit=iterations)
        return self._highs.run()
