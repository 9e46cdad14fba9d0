"""Running ``exact`` with settings that send small instances down the paths that large ones take."""

import math

import pytest

from cvrp import Context, Solution
from cvrp_exact.exact import Exact

WAYS = {
    "as it is": {},
    "cutting": {"strategy._MOST_PRICED": 0},
    "pricing alone": {"cutting.tree.Tree.search": lambda self: iter(())},
}
WAYS["pricing with cycles"] = WAYS["pricing alone"] | {
    "pricing.ng_routes._FIRST_SIZE": 2,
    "pricing.node.LONG_ROUTE": 0,
    "pricing.node._ROOM_TO_FIX": 9,
    "pricing.node._ROOM_TO_ENUMERATE": 0,
}
WAYS["pricing with branches"] = WAYS["pricing with cycles"] | {
    "pricing.node._COSTLY_LABELS": 0,
    "pricing.node._WEAK_SHARE": math.inf,
    "pricing.node._ROOM_TO_ENUMERATE": 0.05,
}
WAYS["pricing in a pool"] = WAYS["pricing alone"] | {
    "pricing.node._ROOM_TO_FIX": 9,
    "pricing.node._ROOM_TO_ENUMERATE": 9,
    "pricing.node._WEAK_SHARE": math.inf,
}
every_way = pytest.mark.parametrize("way", WAYS)


def improve(instance, routes, way="as it is", **budget):
    context = Context(**budget)
    with pytest.MonkeyPatch.context() as patch:
        for name, value in WAYS[way].items():
            patch.setattr(f"cvrp_exact.{name}", value)
        routes = Exact().improve(instance, Solution(instance, routes), context)
    return Solution(instance, routes), context.records
