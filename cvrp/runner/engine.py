"""The name under which version 0.1.0 pickled its SLURM jobs, which may still be queued."""

from cvrp.runner.execution.driver import Task

__all__ = ["Task"]
