"""Threshold accepting (Dueck and Scheuer, 1990)."""

from dataclasses import dataclass, field

from cvrp import View


@dataclass(frozen=True)
class Threshold:
    """Accept every trial that is worse by less than a threshold, which falls over time.

    Parameters
    ----------
    scale
        The threshold, as a multiple of the temperature.
    """

    scale: float = field(default=1.5, metadata={"range": (0.3, 5), "log": True})

    def __post_init__(self) -> None:
        if not self.scale >= 0:
            raise ValueError("scale must be at least 0")

    def threshold(self, view: View) -> float:
        return self.scale * view.temperature
