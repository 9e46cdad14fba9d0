"""A pool of routes, and the integer program that combines them into the cheapest solution."""

import time

import numpy as np

from cvrp_kernels.binary_program import BinaryProgram
from cvrp_search.engine.solution.problem_data import ProblemData
from cvrp_search.engine.solution.routes import Routes, concatenate, feasible_lengths

# When its routes hold more customers than this in total, the pool drops the oldest.
_MOST_VISITS = 600_000
_SIFTING_ROUNDS = 12


class Pool:
    """Keeps the shortest feasible route that has been added for each set of customers."""

    def __init__(self, data: ProblemData, rng: np.random.Generator) -> None:
        self._data = data
        # A set of customers is identified by the sum of their random keys.
        self._keys = rng.integers(2**64, size=data.customers + 1, dtype=np.uint64)
        self._parts: list[Routes] = []
        self._new_visits = 0

    def add(self, routes: Routes) -> None:
        """Add the routes of a solution.

        Duplicates and infeasible routes are removed later, in bulk.
        """
        self._parts.append(routes)
        self._new_visits += len(routes.tour)
        if self._new_visits > _MOST_VISITS // 4:
            self._tidy()

    def _tidy(self) -> Routes:
        """Drop infeasible, duplicate and the oldest surplus routes, and return the rest."""
        routes = concatenate(self._parts)
        lengths = feasible_lengths(self._data, routes)
        keys = routes.sums(self._keys)
        order = np.lexsort((lengths, keys))
        first = np.r_[True, keys[order][1:] != keys[order][:-1]]
        kept = np.sort(order[first & np.isfinite(lengths[order])])
        visits = np.diff(routes.cuts)[kept][::-1].cumsum()[::-1]
        self._parts, self._new_visits = [routes.take(kept[visits <= _MOST_VISITS])], 0
        return self._parts[0]

    def recombine(self, best: Routes, fleet: int, columns: int, seconds: float) -> Routes:
        """Solve set partitioning over at most about ``columns`` routes, and return the best
        solution.

        HiGHS starts from the feasible solution ``best``, which is returned if it finds nothing in
        ``seconds``. The result has at most ``fleet`` routes.
        """
        deadline, own = time.perf_counter() + seconds, np.arange(best.vehicles)
        routes = concatenate([best, self._tidy()])
        lengths = feasible_lengths(self._data, routes)
        chosen = np.arange(len(lengths))
        if len(chosen) > columns:
            chosen = np.union1d(
                own, self._promising(routes, lengths, best, fleet, columns, seconds)
            )
        routes = routes.take(chosen)
        program = self._program(routes, lengths[chosen], fleet)
        found = program.solve(max(0.0, deadline - time.perf_counter()), chosen < len(own)).chosen
        return best if found is None else routes.take(np.flatnonzero(found))

    def _promising(
        self,
        routes: Routes,
        lengths: np.ndarray,
        best: Routes,
        fleet: int,
        count: int,
        seconds: float,
    ) -> np.ndarray:
        """The indices of the ``count`` routes with the lowest reduced cost.

        The linear relaxation is solved on a subset of the routes, which grows in each round by
        routes of negative reduced cost.
        """
        deadline = time.perf_counter() + seconds / 2
        ranked = np.arange(len(lengths))[::-1]
        taken = np.union1d(np.arange(best.vehicles), ranked[:count])
        for _ in range(_SIFTING_ROUNDS):
            program = self._program(routes.take(taken), lengths[taken], fleet)
            prices = program.prices(deadline - time.perf_counter())
            if prices is None:
                break
            reduced = lengths - routes.sums(prices) - prices[0]
            ranked = np.argsort(reduced, kind="stable")
            favoured = ranked[: min(count // 3, np.count_nonzero(reduced < -1e-4 * lengths.mean()))]
            if not len(favoured):
                break
            taken = np.union1d(taken, favoured)
        return ranked[:count]

    def _program(self, routes: Routes, lengths: np.ndarray, fleet: int) -> BinaryProgram:
        """The set-partitioning program.

        Row 0 limits the vehicles, and row c covers customer c once.
        """
        data, rows = self._data, np.insert(routes.tour, routes.cuts[:-1], 0)
        least, once = -(-data.demands.sum() // data.capacity), np.ones(data.customers)
        starts = routes.cuts + np.arange(len(routes.cuts))
        return BinaryProgram(
            lengths, starts, rows, np.ones(len(rows)), np.r_[least, once], np.r_[fleet, once]
        )
