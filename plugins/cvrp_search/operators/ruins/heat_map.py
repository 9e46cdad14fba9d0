"""A ruin guided by a heat map of edges, such as a neural network predicts."""

import copy
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

import numpy as np

from cvrp import InputError, Instance, View

# Without a map, the heat of an edge is 1 / (1 + its rank), up to this rank.
_RANKS = 16


@dataclass(frozen=True)
class HeatMap:
    """Remove strings at the coldest edges near the centre: those least likely in a good solution.

    Parameters
    ----------
    path
        A ``.npy`` file with a row and a column for each node, the depot first. ``{name}`` in it
        stands for the instance's name. Without it, edges to nearer customers are hotter.
    strings
        How many strings to remove. Each starts at the coldest of three edges.
    longest_string
        The most customers in one string.
    """

    path: str | None = None
    strings: int = field(default=4, metadata={"range": (2, 10)})
    longest_string: int = field(default=5, metadata={"range": (1, 15)})
    heat: np.ndarray = field(default_factory=lambda: np.empty((0, 0)), init=False)

    def __post_init__(self) -> None:
        if self.strings < 1 or self.longest_string < 1:
            raise ValueError("strings and longest_string must be at least 1")

    def input_files(self) -> list[Path]:
        if self.path is None:
            return []
        path = Path(self.path).expanduser()
        return sorted(Path(path.anchor).glob(str(path.relative_to(path.anchor)).format(name="*")))

    def prepare(self, instance: Instance) -> Self:
        if self.path is None:
            return self
        path, nodes = self.path.replace("{name}", instance.name), instance.num_customers + 1
        try:
            heat = np.load(Path(path).expanduser()).astype(np.float64)
        except (OSError, ValueError, EOFError, AttributeError) as error:
            raise InputError(f"cannot read the heat map {path} as a .npy file: {error}") from None
        if heat.shape != (nodes, nodes) or not np.isfinite(heat).all():
            raise InputError(f"{path} must hold {nodes} by {nodes} finite numbers, the depot first")
        ready = copy.copy(self)
        vars(ready)["heat"] = heat
        return ready

    def ruin(self, view: View, centre: int) -> None:
        reach = min(3 * self.strings, view.num_customers - 1)
        for _ in range(self.strings):
            coldest, least = centre, np.inf
            for _ in range(3):
                rival = view.neighbour(centre, int(view.random() * reach))
                if view.is_routed(rival):
                    heat = self._heat(view, view.predecessor(rival), rival)
                    if heat < least:
                        coldest, least = rival, heat
            view.remove_string(coldest, 1 + int(view.random() * self.longest_string))
        view.remove(centre)

    def _heat(self, view: View, tail: int, head: int) -> float:
        if len(self.heat):
            return self.heat[tail, head]
        rank = 0
        while rank < _RANKS and view.neighbour(head, rank) != tail:
            rank += 1
        return 1 / (1 + rank)
