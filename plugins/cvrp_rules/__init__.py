"""The built-in rules. They use only what any rule may use, so each is a start for your own."""

from cvrp_rules.apart import Apart
from cvrp_rules.balance import Balance
from cvrp_rules.fuel import Fuel
from cvrp_rules.in_order import InOrder
from cvrp_rules.max_stops import MaxStops
from cvrp_rules.on_board import OnBoard
from cvrp_rules.overtime import Overtime
from cvrp_rules.soft_windows import SoftWindows
from cvrp_rules.waiting import Waiting

__all__ = [
    "Apart",
    "Balance",
    "Fuel",
    "InOrder",
    "MaxStops",
    "OnBoard",
    "Overtime",
    "SoftWindows",
    "Waiting",
]
