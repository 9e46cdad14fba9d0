"""A user's study, as written against the second release."""

from dataclasses import dataclass

import cvrp


@dataclass(frozen=True)
class Near:
    size: int = 2

    def ruin(self, view, centre):
        for rank in range(self.size):
            view.remove(view.neighbour(centre, rank))


def run(output, **options):
    points = [(0, 0), (3, 4), (6, 8), (-5, 0), (-13, 0)]
    made = cvrp.Instance.from_coordinates(points, [0, 4, 6, 5, 5], 10, name="made")
    methods = {"mine": {"ruin": Near(size=3)}, "savings": "cw_parallel"}
    return cvrp.sweep(
        methods, made, seeds=0, iterations=2000, output=output, progress=False, **options
    )


if __name__ == "__main__":
    run("runs")
