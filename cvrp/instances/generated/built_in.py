"""The sets that need no download, as the generator makes them."""

from cvrp.instances.generated.generator import CLUSTERED_SHARE, DEMAND_LAWS, DEPOTS, Recipe

SETS = {
    "demo": {
        "demo-n31": Recipe(30, "central", "random", demands="1-10", route_size=6.5, seed=1),
        "demo-n61": Recipe(60, "random", "clustered", 4, demands="1-100", route_size=9, seed=2),
        "demo-n101": Recipe(100, "eccentric", "mixed", demands="5-10", route_size=12, seed=3),
    },
    # Enough instances for a verdict, with every kind of depot, position and demand.
    "sample": {
        f"sample-n{101 + 10 * k}": Recipe(
            customers=100 + 10 * k,
            depot=DEPOTS[k % 3],
            positions=list(CLUSTERED_SHARE)[k // 3 % 3],
            demands=DEMAND_LAWS[k % 7],
            route_size=(5, 8, 12, 16, 22)[k % 5],
            seed=100 + k,
        )
        for k in range(20)
    },
}
RECIPES = {name: recipe for members in SETS.values() for name, recipe in members.items()}
