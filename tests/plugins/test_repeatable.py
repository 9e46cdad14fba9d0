"""Under an iteration budget, a run is the same whether the clock stands still or jumps."""

import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import cache

import pytest

import cvrp
from cvrp.config.folders import config_files
from cvrp.instances.generated.generator import Recipe
from cvrp.registry import OPERATOR_KINDS, load_plugin, plugin_names
from cvrp_rules import Fuel, MaxStops
from tests.clocks import Clock
from tests.examples import random_instance, villages

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="has no clock_gettime")


def generated(customers, **traits):
    return lambda: Recipe(customers, **traits).instance("generated")


INSTANCES = {
    **{name: generated(40, features=name) for name in cvrp.FEATURES},
    "small": generated(24, route_size=6),
    "plain": lambda: cvrp.read("demo-n61"),
    "short routes": generated(64, route_size=3.5),
    "long routes": generated(45, route_size=23),
    "fewest": lambda: replace(cvrp.read("sample-n101"), minimize_vehicles=True),
    "large": lambda: replace(random_instance(5, 1100), capacity=120),
    "villages": villages,
    "large windows": generated(1100, features="windows"),
    "built-in rules": lambda: replace(cvrp.read("demo-n31"), rule=[Fuel(), MaxStops(4)]),
}


def case(instance, iterations, slow=True, **arguments):
    name = " ".join([instance, *(f"{key}={value}" for key, value in arguments.items())])
    marks = [pytest.mark.slow] * slow
    return pytest.param(instance, {"iterations": iterations, **arguments}, id=name, marks=marks)


def built_in(kind):
    names = plugin_names(kind)
    return [name for name in names if load_plugin(kind, name).__module__.startswith("cvrp_search")]


# Other people's solvers read clocks of their own.
PEERS = ("ails2", "commiv", "hygese", "ortools", "program", "pyvrp", "vroom")
ANNEALING = ("auto", "sisr", "set_partitioning")
CASES = [
    case("short routes", 5000, slow=False, repair="regret"),
    case("villages", 60_000, slow=False),
    case("built-in rules", 8000, slow=False),
    case("short routes", 200_000),  # This budget allows a dive.
    case("short routes", 200_000, threads=2),
    case("plain", 150_000, threads=2),
    case("plain", 150_000, threads=2, ruin=["edge_memory", "heat_map"], acceptance="late"),
    case("large", 60_000, threads=2),
    case("large", 60_000, threads=2, ruin=["edge_memory", "heat_map"], acceptance="late"),
    case("villages", 60_000, threads=2),
    case("fewest", 20_000),
    case("windows", 60_000),
    case("large windows", 40_000, threads=2),
    case("long routes", 100, pipeline="cw_parallel", router="optimal"),
    case("long routes", 100, pipeline="cw_parallel", router="two_opt"),
    case("small", 100, pipeline="fj_radar", router="trackpath"),
    *(case(name, 8000) for name in cvrp.FEATURES if name != "windows"),
    *(case("plain", 40_000, pipeline=name) for name in ANNEALING),
    *(
        case("small", 200, pipeline=name)
        for name in config_files("pipeline")
        if name not in (*PEERS, *ANNEALING)
    ),
    *(
        case(instance, 6000, **{kind: name})
        for instance in ("short routes", "windows")
        for kind in OPERATOR_KINDS
        for name in built_in(kind)
        if (instance, name) != ("short routes", "regret")
    ),
]


@cache
def clock():
    return Clock()


def outcome(instance, arguments, jumpiness):
    """All of a run that is not a time, and how often compiled code read the clock."""
    clock().jumpiness, before = jumpiness, clock().compiled_readings
    result = cvrp.solve(INSTANCES[instance](), **arguments)
    stages = [(stage.cost, stage.records) for stage in result.stages]
    facts = result.routes, [cost for _, cost in result.curve], stages
    return facts, clock().compiled_readings - before


@pytest.fixture(scope="module")
def process():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        yield lambda *arguments: pool.submit(outcome, *arguments).result()


def test_compiled_code_reads_the_replaced_clock(process):
    assert process("plain", {"iterations": 1000}, 0.0)[1] > 0


@pytest.mark.parametrize(("instance", "arguments"), CASES)
def test_a_jumping_clock_changes_no_route_report_or_record(process, instance, arguments):
    assert process(instance, arguments, 0.3)[0] == process(instance, arguments, 0.0)[0]
