"""A record as MLflow's params and metrics."""

import math
import re
from typing import Any

from cvrp.config.overrides import flatten
from cvrp.config.plugin_source import NONE, PLUGIN
from cvrp.registry import ALL_KINDS, LIST_KINDS
from cvrp.runs.record import Record

# A run's own metrics. MLflow's pages draw the one that was logged first.
SCORES = (
    "cost",
    "gap",
    "vehicles",
    "unserved",
    "time",
    "lower_bound",
    "peak_memory_mb",
    "reported_time",
)
# The cost of an infeasible solution. Its ``cost`` is NaN, which no chart draws as the best.
INFEASIBLE_COST = "infeasible_cost"
# The metric that holds the cost of each new best solution, with milliseconds as its steps.
CURVE = "best_cost"
# The start of the name of each metric that belongs to one stage.
STAGES = "stages/"
# Likewise for each count that ranks above the cost.
AIMS = "aims/"
_MOST_CURVE_POINTS = 200
_LONGEST_VALUE = 500  # Within the limit of every MLflow backend.
# MLflow's pages keep names in JavaScript objects, and fail on those that every object has already.
_INHERITED = re.compile(
    r"constructor|prototype|hasOwnProperty|isPrototypeOf|propertyIsEnumerable|to(Locale)?String"
    r"|valueOf|__proto__|__(define|lookup)[GS]etter__"
)


def safe_key(text: str) -> str:
    """A name that MLflow accepts, and that its pages can show."""
    key = re.sub(r"[^\w.-]", "_", text)[:100].strip(".") or "_"
    return f"{key}_" if _INHERITED.fullmatch(key) else key


def run_params(record: Record) -> dict[str, str]:
    params: dict[str, Any] = dict.fromkeys(ALL_KINDS, NONE)
    for key, value in flatten(record.config).items():
        if not (key.partition(".")[0] in LIST_KINDS and key.endswith(PLUGIN)):
            params[key.removesuffix(f".{PLUGIN}")] = value
    params |= {kind: ",".join(record.config.get(kind, ())) or NONE for kind in LIST_KINDS}
    params |= {"instance": record.instance, "method": record.method}
    return {safe_key(k): str(v)[:_LONGEST_VALUE] for k, v in params.items() if v is not None}


def run_metrics(record: Record) -> list[tuple[str, float, int]]:
    """Each metric's name, value and step. The steps of the curve are milliseconds."""
    values: dict[str, Any] = {name: getattr(record, name) for name in SCORES}
    # Only feasible solutions enter the curve. An imported one has no curve.
    if record.cost is not None and not (record.status == "ok" or record.curve):
        values |= {"cost": math.nan, INFEASIBLE_COST: record.cost}
    values |= {AIMS + name: count for name, count in record.aims.items()}
    for stage in record.stages:
        own = stage["records"] | {name: stage[name] for name in ("cost", "vehicles", "time")}
        prefix = f"{STAGES}{stage['kind']}.{safe_key(stage['name'])}"
        values |= {f"{prefix}.{safe_key(name)}": value for name, value in own.items()}
    metrics = [(k, float(v), 0) for k, v in values.items() if isinstance(v, int | float)]
    curve = list({round(1000 * seconds): cost for seconds, cost in record.curve}.items())
    stride = len(curve) // _MOST_CURVE_POINTS + 1
    kept = dict(curve[::stride] + curve[-1:])
    return metrics + [(CURVE, cost, ms) for ms, cost in kept.items()]
