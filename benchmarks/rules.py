"""What a rule costs: the gaps on the X panel, two known objectives, and the time to compile."""

import statistics
import time
import uuid
from dataclasses import dataclass, replace
from typing import Any

import yaml

import cvrp
from cvrp.config.folders import config_file
from cvrp.instances.public.catalog import listings
from cvrp_rules import Fuel, MaxStops, Waiting

_RULE = "class New:\n def cost(self, route):\n  return route.leg(0) * route.load * 0.{digits}\n"
_RUIN = "class New:\n def ruin(self, view, c):\n  view.remove_string(c, int(9.{digits}))\n"


@dataclass(frozen=True)
class Capacity:
    limit: float

    def excess(self, route: cvrp.RouteView) -> float:
        return max(0.0, route.load - self.limit)


def panel() -> None:
    gaps: dict[str, list[float]] = {}
    for name in yaml.safe_load(config_file("experiment", "benchmark", ()).read_text())["instance"]:
        plain = cvrp.read(name)
        ruled = replace(plain, capacity=plain.demands.sum(), rule=Capacity(plain.capacity))
        runs = {
            "auto, no rule": (plain, "auto"),
            "auto, a rule that never binds": (replace(plain, rule=MaxStops(10**6)), "auto"),
            "auto, capacity as a rule": (ruled, "auto"),
            "PyVRP, its own capacity": (plain, "pyvrp"),
        }
        for label, (instance, pipeline) in runs.items():
            found = cvrp.Solution(plain, cvrp.solve(instance, pipeline, per_customer=0.024).routes)
            assert found.feasible
            gaps.setdefault(label, []).append(100 * (found.cost / (listings()[name].cost or 1) - 1))
    for label, own in gaps.items():
        print(f"| {label} | {statistics.fmean(own):.2f} |", [round(gap, 2) for gap in own])


def objectives() -> None:
    waiting = Waiting(replaces_distance=True)
    for name, rule, fleet in (
        ("CMT1", Fuel(), None),
        ("CMT12", Fuel(), None),
        ("CMT12", waiting, 10),
    ):
        result = cvrp.solve(cvrp.read(name, rule=rule, max_vehicles=fleet), seconds=10)
        print(f"| {type(rule).__name__} on {name} | {result.cost:.2f} |")


def seconds_to_compile(source: str, is_rule: bool) -> float:
    scope: dict[str, Any] = {}
    exec(source.format(digits=uuid.uuid4().int % 10**9), scope)
    instance = cvrp.read("demo-n61", rule=scope["New"] if is_rule else None)
    started = time.perf_counter()
    cvrp.solve(instance, ruin=None if is_rule else scope["New"], iterations=0)
    return time.perf_counter() - started


if __name__ == "__main__":
    panel()
    objectives()
    for what, source in (("rule", _RULE), ("ruin", _RUIN)):
        times = [seconds_to_compile(source, what == "rule") for _ in range(7)]
        print(f"a new {what} compiles in {statistics.median(times):.2f} s")
