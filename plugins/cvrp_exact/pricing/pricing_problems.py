"""One pricing problem for each vehicle type, which takes on its resources as they prove to matter.

Each resource makes fewer labels dominate others. So a resource is left out until the master uses a
route that breaks its limit. Leaving it out only adds routes, so every bound holds.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from cvrp.compiled import kernel
from cvrp_exact.model.problem import Vehicle
from cvrp_exact.model.proof import Proof
from cvrp_exact.model.resources import Resource, stops_resource
from cvrp_exact.pricing.graph import Graph, fits, graphs_of
from cvrp_exact.pricing.labels import STEPS
from cvrp_exact.pricing.ng_routes import MOST_TINY, Neighbourhoods, new_neighbourhoods
from cvrp_exact.pricing.routes import Routes

# A path could go round arcs that take less than this share of the main resource almost for ever.
# Their heads are put into every neighbourhood. If they are too many, a path's stops are counted.
TINY = 1 / 2000
# A resource is taken on at once if a route of the best solution uses this share of its limit.
_TIGHT = 0.95
# The half moves by a step if one direction has this many times the labels of the other.
_UNEVEN = 1.3


class PricingProblem:
    """The resources of one vehicle type.

    Attributes
    ----------
    half
        The step of the main resource at which forward and backward paths meet.
    """

    def __init__(
        self,
        vehicle: Vehicle,
        arcs: np.ndarray,
        good: Sequence[Sequence[int]],
        near: Neighbourhoods,
    ) -> None:
        self._arcs, self._near, self.half = arcs, near, STEPS // 2
        self._main, self._sides = _main_and_sides(vehicle, good, len(arcs))
        clock = vehicle.clock
        self._shift = clock if clock and clock.shift < clock.time.limit else None
        self._is_taken = [_shares(own, good).max() > _TIGHT for own in self._sides]
        if not near.bits[1:, _tiny_heads(self._main, arcs)].all():
            self._sides.append(stops_resource(len(arcs), len(arcs) - 1))
            self._is_taken.append(True)

    @cached_property
    def graphs(self) -> tuple[Graph, Graph]:
        """The forward and the backward graph, with the resources that are taken on."""
        sides = [own for own, is_taken in zip(self._sides, self._is_taken, strict=True) if is_taken]
        return graphs_of(self._main, sides, self._shift, self._arcs, self._near)

    @cached_property
    def whole_graphs(self) -> tuple[Graph, Graph]:
        """The same with all resources."""
        if all(self._is_taken):
            return self.graphs
        return graphs_of(self._main, self._sides, self._shift, self._arcs, self._near)

    def take_on_broken_limits(self, routes: Routes, shares: np.ndarray, most: float) -> None:
        """Take on each resource whose limit is broken by routes with shares over ``most``."""
        listed = routes.listed()
        for number, side in enumerate(self._sides):
            if not self._is_taken[number] and (shares * (_shares(side, listed) > 1)).sum() > most:
                self._is_taken[number] = True
                vars(self).pop("graphs", None)

    def allows(self, routes: Routes) -> np.ndarray:
        """For each route, whether it keeps the limits that are taken on."""
        return _fitting(self.graphs[0], routes.stops)

    def balance(self, forward: int, backward: int) -> None:
        """Move the half away from the direction that had more labels."""
        step = (backward > _UNEVEN * forward) - (forward > _UNEVEN * backward)
        self.half = min(max(self.half + step, 1), STEPS - 1)


def pricing_problems(proof: Proof) -> tuple[list[PricingProblem], Neighbourhoods]:
    """The problem of each vehicle type, and the neighbourhoods that they share."""
    problem = proof.problem
    nodes, arcs = len(proof.model.costs), problem.costs < np.inf
    good = [
        [own for own in proof.best.routes if (getattr(own, "vehicle_type", None) or 0) == kind]
        or proof.best.routes
        for kind in range(len(arcs))
    ]
    types = list(zip(problem.vehicles, arcs, good, strict=True))
    tiny = [_tiny_heads(_main_and_sides(own, its, nodes)[0], usable) for own, usable, its in types]
    everywhere = np.unique(np.concatenate(tiny))
    if len(everywhere) > MOST_TINY:
        everywhere = everywhere[:0]
    near = new_neighbourhoods(proof.model.costs, everywhere)
    return [PricingProblem(*own, near) for own in types], near


def _tiny_heads(main: Resource, arcs: np.ndarray) -> np.ndarray:
    """The customers that a path can reach from another for almost none of the main resource."""
    is_tiny = arcs & (main.drives + main.stays <= TINY * main.limit)
    return np.flatnonzero(is_tiny[1:, 1:].any(axis=0)) + 1


def _main_and_sides(
    vehicle: Vehicle, good: Sequence[Sequence[int]], nodes: int
) -> tuple[Resource, list[Resource]]:
    """Time is the main resource if it has windows, and else the one that good routes use most."""
    if vehicle.clock:
        return vehicle.clock.time, list(vehicle.resources)
    by_use = sorted(vehicle.resources, key=lambda own: -_shares(own, good).mean())
    return (by_use[0], by_use[1:]) if by_use else (stops_resource(nodes, nodes - 1), [])


def _shares(resource: Resource, routes: Sequence[Sequence[int]]) -> np.ndarray:
    return np.array([resource.share_of(route) for route in routes] or [0.0])


@kernel
def _fitting(graph: Graph, stops: np.ndarray) -> np.ndarray:
    allowed, sides = np.empty(len(stops), np.bool_), graph.first_sides.copy()
    for line in range(len(stops)):
        allowed[line] = fits(graph, stops[line], sides)
    return allowed
