"""How the general search sees closed roads: by one moderate length that no open road has.

The length that the model gives them would swamp the temperatures and the penalties.
"""

import math
from typing import Any

import numpy as np

from cvrp import General, Instance
from cvrp_search.engine.solution.problem_data import ProblemData, problem_data


def closed_length(instance: Instance) -> float:
    """The length of each closed road, or infinity if there is none.

    It is above that of any two open roads, so a detour around a closed road always pays.
    """
    general, longest = instance.general, 0.0
    if "closed_roads" not in instance.features:
        return math.inf
    places = np.arange(instance.num_customers + len(general.depots))
    kinds = {profile: kind for kind, profile in enumerate(general.vehicles["profile"].tolist())}
    for kind in (kinds | {0: None}).values():
        longest = max(longest, legs(general, places[:, None], places, 0.0, kind)[0].max())
    return float(2.01 * longest or 1.0)


def general_data(instance: Instance, length: float) -> ProblemData:
    """The search's data, in which each closed road has this ``length``."""
    data = problem_data(instance)
    if instance.closed_roads is None:
        return data
    metric = instance.problem.metric
    matrix = np.where(instance.closed_roads, length, metric.matrix)
    matrix.flags.writeable = False  # Numba would compile again for a writable array.
    fields: dict[str, Any] = {name: getattr(data, name) for name in ProblemData.__annotations__}
    fields["metric"] = metric._replace(matrix=matrix)
    return ProblemData(**fields)


def open_durations(general: General) -> np.ndarray:
    """The travel times, of which a closed road's is 0. It is empty if they follow from lengths."""
    if general.durations is None:
        return np.empty((0, 0))
    closed = general.closed_roads
    return general.durations if closed is None else np.where(closed, 0.0, general.durations)


def legs(
    general: General, tails: np.ndarray, heads: np.ndarray, length: float, kind: int | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """``General.legs``, with this ``length`` and the time 0 for each closed road."""
    lengths, times = general.legs(tails, heads, kind)
    profile = general.profiles[0 if kind is None else general.vehicles["profile"][kind]]
    if profile.closed_roads is None:
        return lengths, times
    closed = profile.closed_roads[tails, heads]
    return np.where(closed, length, lengths), np.where(closed, 0.0, times)
