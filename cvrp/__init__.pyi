"""The public names of ``cvrp``. Type checkers read this file, and so does ``__init__.py``."""

from .api import load_results as load_results
from .api import read as read
from .api import read_all as read_all
from .api import solve as solve
from .api import write as write
from .check.solution import Solution as Solution
from .errors import InputError as InputError
from .formats.vroom.writer import unfit_for_vroom as unfit_for_vroom
from .formats.vroom.writer import vroom_request as vroom_request
from .importing.storing import import_results as import_results
from .model.features import FEATURES as FEATURES
from .model.fleet import Break as Break
from .model.fleet import Depot as Depot
from .model.fleet import VehicleType as VehicleType
from .model.general import General as General
from .model.instance import Instance as Instance
from .model.route import Route as Route
from .model.route_view import RouteView as RouteView
from .model.rules import Rule as Rule
from .model.schedule import Schedule as Schedule
from .pipeline.context import Context as Context
from .pipeline.interfaces import Clusterer as Clusterer
from .pipeline.interfaces import Constructor as Constructor
from .pipeline.interfaces import Improver as Improver
from .pipeline.interfaces import Router as Router
from .pipeline.operators import Acceptance as Acceptance
from .pipeline.operators import Order as Order
from .pipeline.operators import Repair as Repair
from .pipeline.operators import Ruin as Ruin
from .pipeline.operators import View as View
from .pipeline.result import Result as Result
from .scripting.comparing import Comparison as Comparison
from .scripting.comparing import compare as compare
from .scripting.evaluating import Evaluator as Evaluator
from .scripting.evaluating import Score as Score
from .scripting.sweeping import sweep as sweep
from .scripting.tours import load_tours as load_tours

__version__: str
