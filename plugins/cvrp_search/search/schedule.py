"""The cooling schedule. Its numbers were fitted outside the benchmarks' panels."""

from dataclasses import dataclass

from cvrp_search.ruin_recreate.params import AnnealingParams
from cvrp_search.ruin_recreate.penalties import HIGHEST_PENALTY
from cvrp_search.search.scales import Scales, between
from cvrp_search.search.state import Search

# The load bonus fades out by this share of the annealing.
_BONUS_ENDS = 0.8


@dataclass(frozen=True)
class Schedule:
    """Temperatures, in units of the temperature scale, and how penalties adapt on the way."""

    hot: float = 1.5
    cold: float = 0.035
    rise: float = 0.025
    fall: float = 0.3
    load_bonus: float = 0.0

    @classmethod
    def fitted(cls, search: Search, iterations_per_customer: float) -> "Schedule":
        """The fewer iterations there are, the cooler the start, or it would not recover."""
        scales, iterations = search.scales, max(iterations_per_customer, 1e-9)
        # Savings builds long routes poorly, so even a short budget should not keep their shape.
        large = min(3.0, iterations / 500 * max(1.0, scales.route_size / 10))
        hot = between(min(cls.hot, iterations**0.6 / 80), large, scales.size)
        # Most arcs of a city or region are far shorter than the mean, and need a cold end.
        cold = between(cls.cold, 0.1 * scales.median_arc / scales.temperature, scales.size)
        return cls(hot=max(hot, cold), cold=cold)

    def params(self, scales: Scales, progress: float) -> AnnealingParams:
        """The conditions once a share of the annealing is done."""
        return AnnealingParams(
            temperature=scales.temperature * self.hot * (self.cold / self.hot) ** progress,
            progress=progress,
            rise=self.rise,
            fall=self.fall if scales.penalty[0] < HIGHEST_PENALTY else 0.0,
            floor=scales.floor,
            load_bonus=self.load_bonus * max(0.0, 1 - progress / _BONUS_ENDS),
        )
