"""The settings that Python passes to the compiled loop for each slice of trials."""

from typing import NamedTuple

from cvrp_search import fitted


class Ingredients(NamedTuple):
    """How often a trial takes each optional step, as a share of all trials.

    Attributes
    ----------
    opening_move
        It starts with a 2-opt or 2-opt* at the centre.
    focus
        It draws its centre again until that lies in an infeasible route.
    far_route
        It offers the removed customers one more route, which the ruin has not touched.
    thorough
        It tries every position of the ruined routes. Only the general search has this step.
    """

    opening_move: float = fitted.OPENING_MOVE
    focus: float = fitted.FOCUS
    far_route: float = fitted.FAR_ROUTE
    thorough: float = fitted.GENERAL_THOROUGH


class AnnealingParams(NamedTuple):
    """The temperature and the rules for penalties, which stay fixed during one slice.

    Attributes
    ----------
    temperature
        In units of distance.
    progress
        The share of the current annealing that is done.
    rise
        The relative growth of an infeasible route's penalty over one iteration per customer.
    fall
        The same for the decline of a feasible route's penalty, times the number of routes. It
        applies only while nearly all routes are feasible.
    floor
        The least penalty on a unit of excess, as a multiple of route length / capacity.
    load_bonus
        The reward for a unit of load, as the same multiple. It fills long routes first.
    """

    temperature: float
    progress: float = 1.0
    rise: float = 0.0
    fall: float = 0.0
    floor: float = 0.0
    load_bonus: float = 0.0
