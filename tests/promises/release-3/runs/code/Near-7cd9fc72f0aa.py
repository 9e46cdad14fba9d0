"""A plugin of a study, with all that it uses. `python -m cvrp repeat` runs this."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Near:
    size: int = 2

    def ruin(self, view, centre):
        for rank in range(self.size):
            view.remove(view.neighbour(centre, rank))


plugin = Near(size=3)
