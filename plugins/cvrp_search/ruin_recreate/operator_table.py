"""A strategy's operators, compiled and bound to one workspace."""

import numpy as np

from cvrp_search.compiler.entry import compile_operator
from cvrp_search.ruin_recreate.steps import ROW
from cvrp_search.ruin_recreate.strategy import Strategy
from cvrp_search.ruin_recreate.view import new_view
from cvrp_search.ruin_recreate.workspace import Workspace

_COUNTS = ("trials", "accepted", "bests")
# The least weight of a ruin in a mixture of a few, so that it can come back when it pays again.
_LEAST_WEIGHT = 0.05
# A mixture judges its ruins on about so much of their latest effort.
_REMEMBERED_EFFORT = 300_000


class OperatorTable:
    """``rows`` is the table that the loop reads. This object owns all that it points to."""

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
        return " ".join(self._named[row][:2])

    def adapt_weights(self) -> None:
        """Weigh the ruins of a mixture by what each has lately gained for its effort."""
        ruins = self._ruins
        if len(ruins) == 1 or not ruins["effort"].all():
            return
        rates, least = ruins["gain"] / ruins["effort"], min(_LEAST_WEIGHT, 0.5 / len(ruins))
        if rates.any():
            ruins["weight"] = least + (1 - least * len(ruins)) * rates / rates.sum()
        kept = min(1.0, _REMEMBERED_EFFORT / ruins["effort"].sum())
        ruins["gain"] *= kept
        ruins["effort"] *= kept

    def counts(self) -> dict[str, int]:
        """Such as ``ruin.strings.trials``. The order and the acceptance are in every trial."""
        return {
            f"{kind}.{name}.{count}": int((row if kind == "ruin" else self._ruins)[count].sum())
            for row, (kind, name, _) in zip(self.rows, self._named, strict=True)
            for count in _COUNTS
        }
