"""The table through which the compiled loop calls a strategy's operators."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from cvrp_kernels.structs import Struct
from cvrp_search import fitted
from cvrp_search.compiler.entry import compile_plugin
from cvrp_search.compiler.fields import read_back
from cvrp_search.engine.steps import ROW
from cvrp_search.engine.strategy import STOCK, Strategy
from cvrp_search.engine.view import SearchView, new_view
from cvrp_search.engine.workspace import Workspace
from cvrp_search.operators.repairs.greedy import Greedy

_COUNTS = ("trials", "accepted", "bests")
_MANY_TRIALS = 50
_DEEDS = {"ruin": "removed", "repair": "inserted"}


class OperatorTable:
    """Compiles a strategy's operators for one workspace, and keeps their memory alive.

    Attributes
    ----------
    rows
        A record for each ruin, then the order, the repair and the acceptance: the addresses of its
        code, its fields and its view, its counts, and its weight. The compiled loop updates them.
    """

    def __init__(self, strategy: Strategy, work: Workspace) -> None:
        self.ingredients, self._named = strategy.ingredients, strategy.named()
        self.rows = np.zeros(len(self._named), ROW)
        self._ruins, self._structs = self.rows[:-3], dict[int, tuple[Struct, SearchView]]()
        self._ruins["weight"] = 1 / len(self._ruins)
        for number, (kind, name, operator) in enumerate(self._named):
            if type(operator) is Greedy:
                continue
            is_stock = any(type(operator) is type(own) for own in STOCK[kind].values())
            view, row = new_view(work, renumbers=not is_stock), self.rows[number]
            addresses, fields = compile_plugin(kind, name, operator, view)
            row["code"], row["learn"] = next(iter(addresses.values())), addresses.get("learn", 0)
            row["fields"], row["view"] = fields.address, view.address
            work.has_learners |= "learn" in addresses
            self._structs[number] = fields, view

    @property
    def has_repair(self) -> bool:
        """Whether the repair is another than the stock one."""
        return bool(self.rows["code"][-2])

    def describe(self, row: int) -> str:
        """The kind and name of the operator in a row, such as ``ruin strings``."""
        return " ".join(self._named[row][:2])

    def as_ended(self) -> Iterator[tuple[str, str, Any, np.ndarray | None]]:
        """Each operator's kind and name, a copy with its present fields, and its memory."""
        for number, (kind, name, operator) in enumerate(self._named):
            if number in self._structs:
                fields, view = self._structs[number]
                yield kind, name, read_back(operator, fields), view._memory
            else:
                yield kind, name, operator, None

    def idle(self, wanted: str) -> list[str]:
        """A sentence for each ruin, or repair, that has had many trials and has done nothing."""
        sentences, every = [], self._ruins["trials"].sum()
        for row, (kind, name, _) in zip(self.rows, self._named, strict=True):
            trials = row["trials"] if kind == "ruin" else every
            if kind == wanted and row["code"] and trials >= _MANY_TRIALS and not row["moved"]:
                sentences.append(f"{kind} {name} never {_DEEDS[kind]} a customer")
        return sentences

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

        The other operators take part in every trial, so they get the sums over the ruins.
        """
        return {
            f"{kind}.{name}.{count}": int((row if kind == "ruin" else self._ruins)[count].sum())
            for row, (kind, name, _) in zip(self.rows, self._named, strict=True)
            for count in _COUNTS
        }
