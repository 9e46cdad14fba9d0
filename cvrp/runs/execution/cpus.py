"""Asking SLURM or Ray for the CPUs that ``threads=`` will use."""

import os
from typing import Any

from omegaconf import open_dict


def request_cpus(launcher: Any, threads: int) -> bool:
    """Request ``threads`` CPUs per task in a launcher's config, unless the user set a number."""
    if threads == 1:
        return False
    if "ray" in launcher and "num_cpus" not in launcher.ray.remote:
        with open_dict(launcher.ray.remote):
            launcher.ray.remote.num_cpus = threads
        return True
    if "cpus_per_task" in launcher and not _has_slurm_cpus(launcher):
        launcher.cpus_per_task = threads
        # Some versions of srun do not inherit the count from sbatch.
        os.environ["SRUN_CPUS_PER_TASK"] = str(threads)
        return True
    return False


def _has_slurm_cpus(launcher: Any) -> bool:
    further = launcher.get("additional_parameters") or {}
    given = {key.replace("-", "_"): value for key, value in further.items()}
    return any(launcher.get(key) or given.get(key) for key in ("cpus_per_task", "cpus_per_gpu"))


def fit_to_ray_nodes(remote: Any) -> str:
    """Lower a request for more CPUs than any Ray node has, with a warning.

    Ray would wait forever.
    """
    import ray

    most = int(max(node["Resources"].get("CPU", 0) for node in ray.nodes() if node["Alive"]))
    if not 0 < most < remote.num_cpus:
        return ""
    threads, remote.num_cpus = remote.num_cpus, most
    return (
        f"threads={threads}, but Ray's largest node has {most} CPUs, so the threads share those. "
        f"To wait for a larger node, add +hydra.launcher.ray.remote.num_cpus={threads}"
    )
