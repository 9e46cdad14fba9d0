"""Strong branching on how often a set is entered. For two customers, that is their edge."""

import math

import numpy as np

from cvrp_classic.cutting.proof import Proof
from cvrp_classic.cutting.separation import branching_pairs, branching_sets
from cvrp_classic.pricing.master import Master
from cvrp_classic.pricing.rows import AT_LEAST, AT_MOST, Rows, crossing_rows

_SETS, _PAIRS = 5, 5


def best_branches(master: Master, flows: np.ndarray, proof: Proof) -> list[Rows]:
    """The two sides of the set that promises to raise the bound most in both."""
    everyone = np.arange(len(flows)) > 0
    masks = [*branching_sets(flows, proof.model.demands, _SETS), *branching_pairs(flows, _PAIRS)]
    best, highest, least = [], -1.0, 1e-6 * proof.unit
    if 0.01 < flows[0].sum() / 2 % 1 < 0.99:
        masks.append(everyone)
    for mask in masks:
        entries = math.floor(mask @ flows @ ~mask / 2)
        sides = [
            crossing_rows(AT_MOST, mask[None], entries),
            crossing_rows(AT_LEAST, mask[None], entries + 1),
        ]
        gains = [min(master.probe(side), proof.cost) - master.value for side in sides]
        if (score := math.prod(max(gain, least) for gain in gains)) > highest:
            best, highest = sides, score
    return best
