"""A strategy: the operators and optional steps that a ruin-and-recreate search uses."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from cvrp_search.operators.acceptances.annealing import Annealing
from cvrp_search.operators.orders.mixed import Mixed
from cvrp_search.operators.repairs.greedy import Greedy
from cvrp_search.operators.ruins.strings import Strings
from cvrp_search.ruin_recreate.params import Ingredients

# For each kind, its operators by name. Only ruins may be several.
Operators = Mapping[str, Mapping[str, Any]]

STOCK: Operators = {
    "ruin": {"strings": Strings()},
    "order": {"mixed": Mixed()},
    "repair": {"greedy": Greedy()},
    "acceptance": {"annealing": Annealing()},
}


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
