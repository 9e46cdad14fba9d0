"""The numbers that steer ruin and recreate. They were fitted on set X, outside its panel."""

from typing import NamedTuple


class Ingredients(NamedTuple):
    """What the loop does beside its operators. Each is a share of the trials."""

    opening_move: float = 0.5  # Trials that begin with a 2-opt or 2-opt*.
    focus: float = 0.45  # Trials that look for a centre in an infeasible route.
    far_route: float = 0.3  # Trials that offer the removed customers a route from elsewhere.
    thorough: float = -1.0  # Trials that try all places in the ruined routes; below 0, fitted.


class AnnealingParams(NamedTuple):
    """The conditions of one slice. Rates are for one iteration per customer."""

    temperature: float
    progress: float = 1.0  # How far the annealing has come.
    rise: float = 0.0  # The rate at which an infeasible route's penalty grows.
    fall: float = 0.0  # The rate at which all penalties together shrink while none is infeasible.
    floor: float = 0.0  # The least penalty, as a multiple of a route's length over the capacity.
    load_bonus: float = 0.0  # The reward for load, as such a multiple. It packs far routes tightly.
