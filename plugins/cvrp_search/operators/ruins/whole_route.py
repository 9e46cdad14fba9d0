"""Route removal (Hemmelmayr, Cordeau and Crainic, 2012)."""

from dataclasses import dataclass

from cvrp import View


@dataclass(frozen=True)
class WholeRoute:
    """Remove all customers of the centre's route. It is meant for a mixture."""

    def ruin(self, view: View, centre: int) -> None:
        route = view.route(centre)
        view.remove_string(view.first(route), view.route_size(route))
