"""A workbench for vehicle routing.

The names in ``__all__``, and those of ``cvrp.compiled`` and ``cvrp.testing``, are the public
interface. Every other module is internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from cvrp.api import load_results, read, read_all, solve, write
    from cvrp.check.solution import Solution
    from cvrp.errors import InputError
    from cvrp.importing.storing import import_results
    from cvrp.model.features import FEATURES
    from cvrp.model.fleet import Break, Depot, VehicleType
    from cvrp.model.general import General
    from cvrp.model.instance import Instance
    from cvrp.model.route import Route
    from cvrp.model.route_view import RouteView
    from cvrp.model.rules import Rule
    from cvrp.model.schedule import Schedule
    from cvrp.pipeline.context import Context
    from cvrp.pipeline.interfaces import Clusterer, Constructor, Improver, Router
    from cvrp.pipeline.operators import Acceptance, Order, Repair, Ruin, View
    from cvrp.pipeline.result import Result
    from cvrp.scripting.comparing import Comparison, compare
    from cvrp.scripting.evaluating import Evaluator, Score
    from cvrp.scripting.sweeping import sweep

__all__ = [
    "FEATURES",
    "Acceptance",
    "Break",
    "Clusterer",
    "Comparison",
    "Constructor",
    "Context",
    "Depot",
    "Evaluator",
    "General",
    "Improver",
    "InputError",
    "Instance",
    "Order",
    "Repair",
    "Result",
    "Route",
    "RouteView",
    "Router",
    "Ruin",
    "Rule",
    "Schedule",
    "Score",
    "Solution",
    "VehicleType",
    "View",
    "compare",
    "import_results",
    "load_results",
    "read",
    "read_all",
    "solve",
    "sweep",
    "write",
]

# Names load on first use, so that `--help` does not wait for numba.
_HOMES = {
    "cvrp.api": ("load_results", "read", "read_all", "solve", "write"),
    "cvrp.errors": ("InputError",),
    "cvrp.model.instance": ("Instance",),
    "cvrp.check.solution": ("Solution",),
    "cvrp.model.features": ("FEATURES",),
    "cvrp.model.fleet": ("Break", "Depot", "VehicleType"),
    "cvrp.model.route": ("Route",),
    "cvrp.model.general": ("General",),
    "cvrp.model.route_view": ("RouteView",),
    "cvrp.model.rules": ("Rule",),
    "cvrp.model.schedule": ("Schedule",),
    "cvrp.pipeline.context": ("Context",),
    "cvrp.pipeline.interfaces": ("Clusterer", "Constructor", "Improver", "Router"),
    "cvrp.pipeline.operators": ("Acceptance", "Order", "Repair", "Ruin", "View"),
    "cvrp.pipeline.result": ("Result",),
    "cvrp.scripting.comparing": ("Comparison", "compare"),
    "cvrp.scripting.evaluating": ("Evaluator", "Score"),
    "cvrp.importing.storing": ("import_results",),
    "cvrp.scripting.sweeping": ("sweep",),
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("cvrp-lab")
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(module), name)
    raise AttributeError(f"module 'cvrp' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
