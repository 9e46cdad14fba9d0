"""Reading the flows on the edges: whether they are whole, and which routes they then form."""

from collections.abc import Iterator

import numpy as np

from cvrp_exact.model.two_index import Model


def fractionality(flows: np.ndarray) -> np.ndarray:
    """The distance from an integer of each flow between two customers.

    If all of these are integers, the degree constraints make the depot's flows integers too.
    """
    return np.abs(flows[1:, 1:] - np.rint(flows[1:, 1:]))


def is_whole(flows: np.ndarray) -> bool:
    """Whether all edge flows are integers, within a tolerance."""
    return bool(fractionality(flows).max() < 1e-6)


def routes_and_faults(model: Model, flows: np.ndarray) -> tuple[list[list[int]], np.ndarray]:
    """The routes of integer flows, and a mask for each subtour and each overloaded route."""
    faults, routes = [], []
    for chain in _chains(flows):
        mask = np.isin(np.arange(len(flows)), chain)
        if flows[0, chain[0]] < 0.5 or model.vehicles(mask) > 1:
            faults.append(mask)
        routes.append(min(chain, chain[::-1], key=lambda r: model.costs[[0, *r], [*r, 0]].sum()))
    return routes, np.array(faults, bool).reshape(-1, len(flows))


def _chains(flows: np.ndarray) -> Iterator[list[int]]:
    """Yield the customers of each route in integer flows, and then those of each subtour."""
    waiting = np.arange(len(flows)) > 0
    for customer in np.argsort(flows[0] < 0.5, kind="stable").tolist():
        chain = []
        while waiting[customer]:
            chain.append(customer)
            waiting[customer] = False
            customer = int((waiting & (flows[customer] > 0.5)).argmax())
        if chain:
            yield chain
