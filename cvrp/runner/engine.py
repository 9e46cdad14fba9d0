"""The name under which the first release pickled its SLURM jobs, which may still be queued."""

from importlib import import_module
from typing import Any


def __getattr__(name: str) -> Any:
    """Look ``Task`` up only when such a job is unpickled."""
    return getattr(import_module("cvrp.runner.execution.driver"), name)
