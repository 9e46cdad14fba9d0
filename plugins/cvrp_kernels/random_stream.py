"""Random numbers for kernels: SplitMix64 (Steele, Lea and Flood, 2014), seeded by the context.

A stream is an array of one word. Unlike a numpy Generator, it inlines into hot loops and costs
nothing to pass to a kernel.
"""

import numpy as np

from cvrp.compiled import inlined


def new_stream(rng: np.random.Generator) -> np.ndarray:
    """A stream whose state is drawn from a generator."""
    return rng.integers(2**64, size=1, dtype=np.uint64)


@inlined
def _next_word(stream: np.ndarray) -> np.uint64:
    word = stream[0] + np.uint64(0x9E3779B97F4A7C15)
    stream[0] = word
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return word ^ (word >> np.uint64(31))


@inlined
def uniform(stream: np.ndarray) -> float:
    """A number in [0, 1)."""
    return float(np.int64(_next_word(stream) >> np.uint64(11))) * 2.0**-53


@inlined
def below(stream: np.ndarray, bound: int) -> int:
    """A whole number in [0, bound), for a bound under 2**31."""
    return int(np.int64(_next_word(stream) >> np.uint64(32)) * bound >> 32)
