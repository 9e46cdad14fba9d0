"""Running a method that is written as on the command line."""

from functools import cache

from cvrp.config.sweep import compose_sweep
from cvrp.pipeline.execute import execute

PEERS = ("ails2", "commiv", "hygese", "ortools", "pyvrp")


@cache
def method(overrides):
    return compose_sweep(overrides.split(), multirun=False).arms[0].method


def run(instance, overrides, seed=0):
    result = execute(instance, method(overrides), seed)
    if result.exception:
        raise result.exception
    return result
