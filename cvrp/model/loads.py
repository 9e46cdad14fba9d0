"""Demands as whole numbers, so that 0.1 + 0.2 fits 0.3, and three thirds fit 1.

This is the one rule for what fits a vehicle: the referee and the kernels add up these numbers.
Whole numbers and short decimals are exact. Longer ones are taken to carry rounding noise, and a
route fits if it does within that noise. A route that fits as it is written always fits.
"""

import math
from typing import NamedTuple

import numpy as np

from cvrp.errors import InputError
from cvrp.model.arrays import LARGEST_NUMBER, frozen

# A float32 is good for six decimals of a share. With seven to nine it may have been printed.
_EXACT_DECIMALS = 6
_PRINTED_DECIMALS = 9
# The relative error of one float32 operation; and of three, and of printing seven digits (5e-7).
_FLOAT32 = 6e-8
_NOISE = 7e-7
# The most parts into which a capacity is cut. Six decimals, which `%f` prints, come close to finer
# fractions by chance.
_MOST_PARTS = 100_000
_MOST_PARTS_OF_SIX_DECIMALS = 1000
# The share of the capacity that a route may gain where its demands are rounded down.
_RESOLUTION = 1e-7
_UNLIMITED = 1e14


class Loads(NamedTuple):
    """Demands and capacity in one unit. They do not depend on the nodes' order."""

    demands: np.ndarray
    capacity: int


def whole_loads(demands: np.ndarray, capacity: float) -> Loads:
    """Scale the demands and the capacity to small integers under which the same routes fit."""
    ample = max(1.0, 2 * float(np.ceil(demands.sum(dtype=np.float64))))
    if capacity > _UNLIMITED:  # People write 1e30 for no limit.
        capacity = min(capacity, ample)
    values = np.append(demands, capacity).astype(np.float64)
    if values.sum() > 2.0**61:
        raise InputError("the demands add up to more than 2e18; state them in a larger unit")
    decimals = _decimals(values)
    if decimals is not None and (
        decimals < _EXACT_DECIMALS or capacity * 10**decimals < 10**_EXACT_DECIMALS
    ):
        return _exact_loads(values, decimals)
    if _decimals(values[:-1]) == 0:  # Only the capacity has noise.
        near = math.isclose(capacity, round(capacity), rel_tol=3 * _FLOAT32)
        if whole := round(capacity) if near else math.floor(capacity):
            return _exact_loads(np.append(values[:-1], whole), 0)

    capacity = min(capacity, ample)
    # A demand above the capacity is refused later, and must not overflow before that.
    shares = np.minimum(values[:-1], 2 * capacity) / capacity
    printing = 0.0 if decimals is None else 0.5 / 10**decimals / capacity
    if decimals == _EXACT_DECIMALS:
        found = _fractions(shares, 2 * _FLOAT32, printing, _MOST_PARTS_OF_SIX_DECIMALS)
        return found or _exact_loads(values, decimals)
    return _fractions(shares, _NOISE, printing, _MOST_PARTS) or _least_loads(shares, printing)


def _decimals(values: np.ndarray) -> int | None:
    """How many decimals write all values, but for a float64's last bits. None for too many."""
    for decimals in range(_PRINTED_DECIMALS + 1):
        scaled = values * 10**decimals
        if decimals and scaled.sum() > LARGEST_NUMBER:
            break
        whole = np.rint(scaled)
        near = np.abs(whole - scaled) <= 1e-15 * np.minimum(scaled, 1e9)
        if (near | (whole / 10**decimals == values)).all():
            return decimals
    return None


def _exact_loads(values: np.ndarray, decimals: int) -> Loads:
    """Whole numbers as they are, and decimals in lowest terms. The last value is the capacity."""
    whole = np.rint(values * 10**decimals).astype(np.int64)
    divisor = int(np.gcd.reduce(whole)) if decimals else 1
    return Loads(frozen(whole[:-1] // divisor), int(whole[-1]) // divisor)


def _fractions(shares: np.ndarray, noise: float, printing: float, most: int) -> Loads | None:
    """Write all shares as k/Q within their errors, for the least Q up to ``most``; None if none
    fits.
    """

    def misfit(share: np.ndarray, parts: np.ndarray) -> np.ndarray:
        return np.abs(share - np.rint(share * parts) / parts) - (noise * share + printing)

    candidates = np.arange(1.0, most + 1)
    # The errors of a whole route must stay below one part.
    candidates = candidates[candidates * (noise + printing * _most_stops(shares)) < 1]
    while len(candidates):
        misfits = misfit(shares, parts := candidates[0])
        if misfits[worst := misfits.argmax()] <= 0:
            return Loads(frozen(np.rint(shares * parts).astype(np.int64)), int(parts))
        candidates = candidates[misfit(shares[worst], candidates) <= 0]
    return None


def _least_loads(shares: np.ndarray, printing: float) -> Loads:
    """Round each share down to the least value that its error allows, in fine integer units."""
    parts = int(min(_most_stops(shares) / _RESOLUTION, LARGEST_NUMBER / len(shares)))
    least = np.maximum(shares * (1 - _NOISE) - printing, 0)
    return Loads(frozen(np.floor(least * parts).astype(np.int64)), parts)


def _most_stops(shares: np.ndarray) -> int:
    """An upper bound on the number of customers with a positive demand in one route."""
    return 1 + int(np.searchsorted(np.sort(shares[shares > 0]).cumsum(), 1.0))
