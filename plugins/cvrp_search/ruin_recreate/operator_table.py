"""The table through which the compiled loop calls a strategy's operators."""

import numpy as np

from cvrp_search import fitted
from cvrp_search.compiler.entry import compile_operator
from cvrp_search.ruin_recreate.steps import ROW
from cvrp_search.ruin_recreate.strategy import Strategy
from cvrp_search.ruin_recreate.view import new_view
from cvrp_search.ruin_recreate.workspace import Workspace

_COUNTS = ("trials", "accepted", "bests")


class OperatorTable:
    """Compiles a strategy's operators for one workspace, and keeps their memory alive.

    Attributes
    ----------
    rows
        A record for each ruin, then the order, then the acceptance: the addresses of its code, its
        fields and its view, its counts, and its weight. The compiled loop reads and updates them.
    """

    def __init__(self, strategy: Strategy, work: Workspace) -> None:
        self.ingredients, self._named = strategy.ingredients, strategy.named()
        self.rows = np.zeros(len(self._named), ROW)
        self._ruins, self._alive = self.rows[:-2], []
        self._ruins["weight"] = 1 / len(self._ruins)
        for row, (kind, name, operator) in zip(self.rows, self._named, strict=True):
            view = new_view(work)
            code, fields = compile_operator(kind, name, operator, view)
            row["code"], row["fields"], row["view"] = code, fields.address, view.address
            self._alive += [fields, view]

    def describe(self, row: int) -> str:
        """The kind and name of the operator in a row, such as ``ruin strings``."""
        return " ".join(self._named[row][:2])

    def adapt_weights(self) -> None:
        """Set each ruin's share of the trials in proportion to its recent gain per effort.

        Gain is the cost that its accepted trials saved, and effort is the number of customers
        reinserted. Every ruin keeps a minimum share.
        """
        ruins = self._ruins
        if len(ruins) == 1 or not ruins["effort"].all():
            return
        rates, least = ruins["gain"] / ruins["effort"], min(fitted.LEAST_WEIGHT, 0.5 / len(ruins))
        if rates.any():
            ruins["weight"] = least + (1 - least * len(ruins)) * rates / rates.sum()
        kept = min(1.0, fitted.REMEMBERED_EFFORT / ruins["effort"].sum())
        ruins["gain"] *= kept
        ruins["effort"] *= kept

    def counts(self) -> dict[str, int]:
        """Each operator's trials, accepted trials and new bests, as ``ruin.strings.trials`` etc.

        The order and the acceptance take part in every trial, so they get the sums over the ruins.
        """
        return {
            f"{kind}.{name}.{count}": int((row if kind == "ruin" else self._ruins)[count].sum())
            for row, (kind, name, _) in zip(self.rows, self._named, strict=True)
            for count in _COUNTS
        }
