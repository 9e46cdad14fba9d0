"""What a plugin needs in order to run its hot loops in numba."""

from cvrp.compiled.bytecode import references
from cvrp.compiled.decorator import inlined, kernel
from cvrp.compiled.hashing import fingerprint
from cvrp.compiled.metric import Metric, distance
from cvrp.compiled.problem import Problem

__all__ = ["Metric", "Problem", "distance", "fingerprint", "inlined", "kernel", "references"]
