"""A short annealing around a few customers, while the rest of the solution stays cold."""

from typing import NamedTuple

import numpy as np

from cvrp_search.search.annealing import run_slice
from cvrp_search.search.schedule import Schedule
from cvrp_search.search.state import Search


class LocalAnnealing(NamedTuple):
    schedule: Schedule
    steps: int  # Temperatures, from the schedule's hot to its cold.
    passes: int  # A step's iterations for each centre.
    last_rise: float | None = None  # A faster rise of penalties in the last step, to end feasible.

    def run(self, search: Search, centres: np.ndarray) -> None:
        centres = centres.astype(np.int64)
        for progress in np.linspace(0, 1, self.steps):
            if search.context.seconds_left <= 0:
                return
            params = self.schedule.params(search.scales, progress)
            if progress == 1 and self.last_rise is not None:
                params = params._replace(rise=self.last_rise)
            run_slice(search, params, self.passes * len(centres), centres)
