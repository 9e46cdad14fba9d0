"""The routing library of Google's OR-Tools."""

import math
from dataclasses import dataclass
from typing import Any, ClassVar

from cvrp import Context, InputError, Instance, Route
from cvrp_kernels.toy import toy_instance
from cvrp_peers.extent import measure
from cvrp_peers.extra import require
from cvrp_peers.fleet_size import note_lack_of_vehicles
from cvrp_peers.general_tables import completed, route_of, shared_setup
from cvrp_peers.ortools_model import GeneralModel
from cvrp_peers.tables import too_large, whole_tables

_SOLVER = "ortools.constraint_solver.pywrapcp"
# Its tables pass through Python lists, which take five times the memory of arrays.
_MOST_CUSTOMERS = 4000


@dataclass(frozen=True)
class ORTools:
    """OR-Tools as in its guide to the CVRP: cheapest arcs, then guided local search.

    On an instance with features but no trips it starts from parallel cheapest insertion, which
    copes better with limits. One iteration is one solution that its search accepts.
    """

    pip_packages: ClassVar[tuple[str, ...]] = ("ortools",)
    handles: ClassVar[frozenset[str]] = frozenset(
        {"windows", "durations", "fleet", "depots", "dimensions", "pickups", "backhauls"}
        | {"skills", "prizes", "unserved", "closed_roads", "pairs", "trips", "releases"}
        | {"several_windows", "breaks", "profiles", "setup", "service_by_type", "max_driving"}
        | {"max_stops", "open_ends", "priorities", "groups", "rates"}
    )

    def unsupported(self, instance: Instance) -> str | None:
        features = instance.features
        if "trips" in features and features & {"pickups", "pairs"}:
            return "reloads only with deliveries, and not beside pickups or pairs"
        pauses = (pause for own in instance.general.breaks for pause in own.pauses)
        if any(len(pause.windows) > 1 or pause.max_load for pause in pauses):
            return "has no break with several windows or a max_load"
        return too_large(instance, _MOST_CUSTOMERS) or shared_setup(instance)

    def warm_up(self) -> None:
        self.construct(toy_instance(), Context(iterations=1))

    def construct(self, instance: Instance, context: Context) -> list[Route]:
        if instance.num_customers == 0:
            return []
        if instance.features or instance.minimize_vehicles:
            general = GeneralModel(require(_SOLVER), instance)
            model, places, types = general.routing, general.places.tolist(), general.types
        else:
            model, places = _model(instance)
            types = [0] * model.vehicles()
        found = model.SolveWithParameters(_parameters(context, instance))
        if found is None:
            raise InputError("it found no feasible solution within the budget")
        context.record(iterations=model.solver().Solutions())
        routes = []
        for vehicle, kind in enumerate(types):
            route, index = [], found.Value(model.NextVar(model.Start(vehicle)))
            while not model.IsEnd(index):
                route.append(places[index])
                index = found.Value(model.NextVar(index))
            routes.append(route_of(instance.general, route, kind))
        note_lack_of_vehicles(instance, types, routes, context)
        return completed(instance, routes)


def _model(instance: Instance) -> tuple[Any, Any]:
    """The routing model of a textbook problem, and the node of each of its indices."""
    solver, extent, problem = require(_SOLVER), measure(instance), instance.problem
    tables = whole_tables(instance, extent)
    # Idle vehicles slow it down, and any two routes at most half full could be one. Where joining
    # routes adds distance, savings shows how many stay apart.
    routes = instance.min_vehicles if instance.max_length is None else extent.routes
    ample = max(2 * routes + 1, math.ceil(1.5 * extent.routes))
    vehicles = min(instance.max_vehicles or instance.num_customers, ample)
    indices = solver.RoutingIndexManager(len(problem.demands), vehicles, 0)
    model = solver.RoutingModel(indices)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(tables.distances.tolist()))
    loads = model.RegisterUnaryTransitVector(problem.demands.tolist())
    model.AddDimension(loads, 0, problem.capacity, True, "load")
    if tables.max_duration is not None:
        durations = model.RegisterTransitMatrix(tables.durations.tolist())
        model.AddDimension(durations, 0, tables.max_duration, True, "length")
    return model, [*map(indices.IndexToNode, range(model.Size()))]


def _parameters(context: Context, instance: Instance) -> Any:
    choices = require("ortools.constraint_solver.routing_enums_pb2")
    parameters = require(_SOLVER).DefaultRoutingSearchParameters()
    by_insertion = instance.features and "trips" not in instance.features
    first = "PARALLEL_CHEAPEST_INSERTION" if by_insertion else "PATH_CHEAPEST_ARC"
    parameters.first_solution_strategy = getattr(choices.FirstSolutionStrategy, first)
    parameters.local_search_metaheuristic = choices.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    # With breaks, the integer program that times each route takes most of the search's time.
    parameters.disable_scheduling_beware_this_may_degrade_performance = (
        "breaks" in instance.features
    )
    if math.isfinite(context.seconds_left):
        parameters.time_limit.FromMilliseconds(max(1, int(1000 * context.seconds_left)))
    if context.iterations is not None:
        parameters.solution_limit = max(1, context.iterations)
    return parameters
