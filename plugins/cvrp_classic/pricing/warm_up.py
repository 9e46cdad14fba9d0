"""Compiling the kernels of pricing, off the clock."""

import numpy as np

from cvrp_classic.cutting.model import Model
from cvrp_classic.pricing.arc_fixing import usable_arcs
from cvrp_classic.pricing.enumeration import enumerate_routes
from cvrp_classic.pricing.labelling import Labelling
from cvrp_classic.pricing.ng_routes import are_ng_routes, new_graph
from cvrp_classic.pricing.pricers import by_inspection, by_labelling
from cvrp_classic.pricing.prices import prices_of
from cvrp_classic.pricing.rows import capacity_cuts, coefficients
from cvrp_classic.pricing.subset_rows import violated_subset_rows


def warm_up_pricing() -> None:
    model = Model(np.ones((4, 4)), np.arange(4), 5, 3, True)
    graph, rows = new_graph(model), capacity_cuts(model, np.arange(4)[None] > 0)
    prices = prices_of(np.ones(4), rows, model.costs)
    by_labelling(graph, prices, True, bool)
    labelling = Labelling(graph, prices, bool)
    labelling.complete(1.0)
    usable_arcs(labelling, 1.0)
    pool = enumerate_routes(labelling, 1.0, model.costs, rows, np.random.default_rng(0))
    by_inspection(pool, prices)
    are_ng_routes(graph, pool)
    coefficients(rows, pool)
    violated_subset_rows(pool, np.ones(len(pool)), rows, True)
