"""The general search's two kernels for repair operators; see ``engine.places``."""

import numpy as np

from cvrp.compiled import kernel
from cvrp_kernels.integers import wide
from cvrp_search.engine.places import LONGEST_SCANNED, offer
from cvrp_search.evaluators.general.places import list_places
from cvrp_search.evaluators.general.recreate import take_place
from cvrp_search.evaluators.general.rule_places import added_by_rules
from cvrp_search.evaluators.general.state import State


@kernel(allocates=False)
def price_places(state: State, _: State, customer: int) -> float:
    """Offer each of a customer's places, with what the rules add to its cost."""
    for k in range(list_places(state, customer, wide(LONGEST_SCANNED), np.inf)):
        tail, kind, cost = (
            wide(state.places[k].tail),
            wide(state.places[k].kind),
            state.places[k].cost,
        )
        if state.asks_rules:
            cost += added_by_rules(state, customer, tail, kind, cost, False)
        offer(state.work, tail, kind, cost)
    return 0.0


@kernel(allocates=False)
def insert_cheapest(state: State, _: State, customer: int) -> float:
    """Insert a customer at the cheapest of the places that were offered."""
    state.found_tail, state.found_type = state.work.places[0].tail, state.work.places[0].kind
    take_place(state, customer)
    return 0.0
