"""A strategy: the operators and optional steps that a ruin-and-recreate search uses."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from cvrp_search import fitted
from cvrp_search.operators.acceptances.annealing import Annealing
from cvrp_search.operators.orders.mixed import Mixed
from cvrp_search.operators.repairs.greedy import Greedy
from cvrp_search.operators.ruins.strings import Strings

# For each kind, its operators by name. Only ruins may be several.
Operators = Mapping[str, Mapping[str, Any]]

STOCK: Operators = {
    "ruin": {"strings": Strings()},
    "order": {"mixed": Mixed()},
    "repair": {"greedy": Greedy()},
    "acceptance": {"annealing": Annealing()},
}


class Ingredients(NamedTuple):
    """How often a trial takes each optional step, as a share of all trials.

    Attributes
    ----------
    opening_move
        It starts with a 2-opt or 2-opt* at the centre.
    thorough
        It tries every position of the ruined routes. Only the general search has this step.
    """

    opening_move: float = fitted.OPENING_MOVE
    thorough: float = fitted.GENERAL_THOROUGH


@dataclass(frozen=True)
class Strategy:
    """The operators by kind and name, and how often a trial takes each optional step.

    A kind that is missing from ``operators`` uses the stock operator: ``strings``, ``mixed``,
    ``greedy`` or ``annealing``.
    """

    operators: Operators = field(default_factory=dict)
    ingredients: Ingredients = field(default_factory=Ingredients)

    def named(self) -> list[tuple[str, str, Any]]:
        """A list of (kind, name, operator): the ruins, the order, the repair, the acceptance."""
        return [
            (kind, name, operator)
            for kind, stock in STOCK.items()
            for name, operator in (self.operators.get(kind) or stock).items()
        ]
