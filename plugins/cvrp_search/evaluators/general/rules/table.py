"""``Rules``: the compiled rules of one working solution, and what the search learns of them."""

import math
from typing import Any

import numpy as np

from cvrp import InputError, Instance
from cvrp.compiled import inlined, kernel
from cvrp_kernels.structs import Struct
from cvrp_search import fitted
from cvrp_search.compiler.calling import call_address
from cvrp_search.compiler.entry import compile_plugin
from cvrp_search.engine.workspace import Workspace
from cvrp_search.evaluators.general.rules.route import SearchRoute, new_route
from cvrp_search.evaluators.general.variant import Variant
from cvrp_search.evaluators.general.walk.draft import MOST_TIMED_BREAKS, Draft

# Half of what the referee takes for a rounding error.
_TOLERANCE = 5e-10
# A breach counts at least this, however small its excess, and at most this for each stop.
_LEAST_BREACH, _MOST_PER_STOP = 0.01, 100.0
# `value` is the latest result. `unit` is the typical excess, or 0 until there was any. `total` and
# `samples` add up the excesses of routes that had none before an insertion.
_ROW = np.dtype(
    [(name, "i8") for name in ("code", "fields", "is_cost", "samples")]
    + [(name, "f8") for name in ("value", "unit", "total")]
)


class Rules(Struct):
    """A row for each method of each rule, and the results of the latest call of ``ask``."""

    rows: np.ndarray
    route: SearchRoute
    route_address: int
    fault: np.ndarray
    running: int = -1  # The row that is being called.
    cost: float = 0.0
    breach: float = 0.0

    # What insertions have done so far. They show which places need no call.
    insertions: int = 0
    least_cost: float = 0.0  # The lowest change of the rules' cost.
    lowers_cost: bool = False  # Whether one has lowered a route's whole cost.
    order_matters: bool = False  # Whether two places in one route have differed.
    breach_added: float = 0.0  # Both are sums over the routes that already had a breach.
    breach_removed: float = 0.0


class RuleTable:
    """Compiles an instance's rules for one workspace, and keeps their memory alive.

    Attributes
    ----------
    rules
        The struct that the kernels use. It has no rows if the instance has no rules.
    methods
        For each row: the rule's name, the rule, and the name of the method.
    """

    def __init__(self, instance: Instance, work: Workspace, variant: Variant, draft: Draft) -> None:
        if instance.rule and draft.data.breaks.shape[1] > MOST_TIMED_BREAKS + 1:
            raise InputError(f"under a rule, a vehicle can have at most {MOST_TIMED_BREAKS} breaks")
        route, rows = new_route(instance, work.solution, variant, draft), []
        self.methods: list[tuple[str, Any, str]] = []
        self._alive = []
        for name, rule in instance.prepared_rules.items():
            addresses, fields = compile_plugin("rule", name, rule, route)
            self._alive.append(fields)
            for method, code in addresses.items():
                rows.append((code, fields.address, method == "cost", 0, 0.0, 0.0, 0.0))
                self.methods.append((name, rule, method))
        self.rules = Rules(
            rows=np.array(rows, _ROW), route=route, route_address=route.address, fault=work.fault
        )

    def measure_units(self) -> None:
        """Set each unit of excess to the mean so far. Load a solution after this."""
        rows = self.rules.rows
        rows["unit"] = np.where(
            rows["samples"], rows["total"] / rows["samples"].clip(1), rows["unit"]
        )


@kernel(allocates=False)
def ask(rules: Rules, is_sample: bool) -> None:
    """Call all rules on the route that is shown, and set ``cost`` and ``breach``."""
    cost, breach = 0.0, 0.0
    for number in range(len(rules.rows)):
        row, rules.running = rules.rows[number], number
        row.value = value = call_address(row.code, row.fields, rules.route_address, 0, rules.fault)
        if math.isnan(value) or (row.is_cost and math.isinf(value)):
            raise ValueError("it returned no finite number")
        if row.is_cost:
            cost += value
        elif value > _TOLERANCE:
            if value < np.inf:
                row.unit = row.unit or value
                row.total += value if is_sample else 0.0
                row.samples += is_sample
            most = _MOST_PER_STOP * rules.route._size
            breach += _LEAST_BREACH + min(fitted.BREACH * value / (row.unit or 1.0), most)
    rules.cost, rules.breach, rules.running = cost, breach, -1


@inlined
def ties_customers(rules: Rules) -> bool:
    """Whether insertions have often lowered a route's breach, as that of a missing partner does."""
    return rules.breach_removed > fitted.RARELY * rules.breach_added


@inlined
def is_monotone(rules: Rules) -> bool:
    """Whether insertions have hardly ever lowered a route's cost or its breach."""
    return not rules.lowers_cost and not ties_customers(rules)


@inlined
def is_probe(rules: Rules) -> bool:
    """Count an insertion, and say whether it must also ask about places that seem unable to win."""
    rules.insertions += 1
    return rules.insertions < fitted.FIRST_PROBES or rules.insertions % fitted.PROBE_EVERY == 0


@inlined
def added_to(rules: Rules, route: np.record, cost: float, penalty: float, scale: float) -> float:
    """What the latest ``ask`` adds to the ``cost`` of an insertion into a route. It is noted too.

    ``penalty`` is that on overload, and ``scale`` the cost per customer.
    """
    price, breach = rules.cost - route.rule_cost, rules.breach - route.breach
    if price < -1e-9 * abs(rules.cost):
        rules.least_cost = min(rules.least_cost, price)
        rules.lowers_cost |= cost + price < -fitted.CLEARLY_LOWER * scale
    if route.breach > 0:
        rules.breach_added += max(breach, 0.0)
        rules.breach_removed += max(-breach, 0.0)
    return change_by_rules(rules, route, penalty)


@inlined
def change_by_rules(rules: Rules, route: np.record, penalty: float) -> float:
    """By how much the latest ``ask`` exceeds a route's present rule cost and penalised breach."""
    return rules.cost - route.rule_cost + penalty * (rules.breach - route.breach)
