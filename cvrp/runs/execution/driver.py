"""The child process that drives a Hydra launcher, and the task that it launches."""

import os
import tempfile
import traceback
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from omegaconf import open_dict

from cvrp.config.folders import CONF
from cvrp.config.hydra_keys import launcher_name
from cvrp.config.interpolation import literal
from cvrp.formats.text import read_bytes
from cvrp.runs.execution.child import Send
from cvrp.runs.execution.workers import Workers
from cvrp.runs.jobs import Job
from cvrp.runs.observer import Observer
from cvrp.runs.record import RunResult
from cvrp.runs.storage.journal import Journal

# One call of the launcher takes this many batches. Ray sends all of them along with each.
_BATCHES_PER_CALL = {"ray": 256}
_EXTRAS = {"ray": "ray", "submitit_slurm": "slurm", "submitit_local": "slurm", "joblib": "joblib"}


class LaunchRequest(NamedTuple):
    """Hydra's overrides, the jobs, and the file whose presence shows a shared output folder."""

    overrides: list[str]
    batches: list[list[Job]]
    token: Path


class _Hydra(NamedTuple):
    """What Hydra needs in order to make a launcher."""

    context: Any
    config: Any


@dataclass(frozen=True)
class Task:
    """Runs the batch that a config names, on a machine that need not see any of our files."""

    batches: list[list[Job]]
    contents: dict[Path, bytes]
    token: Path

    def __call__(self, config: Any) -> list[RunResult]:
        jobs = [job.with_files(self.contents) for job in self.batches[config.batch]]
        journal, runs = Journal(self.token.parent.parent), []
        with (
            tempfile.TemporaryDirectory() as folder,
            closing(Workers(1, Path(folder))) as workers,
        ):
            for run in workers.run(jobs, Observer()):
                runs.append(run)
                with suppress(OSError):
                    if self.token.exists():
                        journal.write(run)
        return runs


def handle(request: LaunchRequest, send: Send) -> None:
    overrides, batches, token = request
    folder = token.parent.parent / "launcher"
    folder.mkdir(exist_ok=True)
    with (folder / "engine.log").open("ab") as log:
        os.dup2(log.fileno(), 1)
        os.dup2(log.fileno(), 2)
    name = launcher_name(overrides)
    threads = max(job.method.budget.threads or 1 for batch in batches for job in batch)
    try:
        hydra = _configure(name, overrides, folder)
        config = hydra.config
        config.threads, config.output = threads, literal(str(folder.parent))
        requested = request_cpus(config.hydra.launcher, threads)
    except Exception as error:
        send("refused", _refusal(name, error))
        return
    try:
        if requested and name == "ray":
            _launch(hydra, [], token)  # Connects to the cluster.
            if warning := fit_to_ray_nodes(config.hydra.launcher.ray.remote):
                send("warning", warning)
        size = _BATCHES_PER_CALL.get(name, 1000)
        for first in range(0, len(batches), size):
            send("runs", _launch(hydra, batches[first : first + size], token))
    except Exception as error:
        traceback.print_exc()
        send("error", f"{type(error).__name__}: {' '.join(str(error).split())[:200]}")
    else:
        if name == "ray":
            import ray

            ray.shutdown()
        send("done")


def _configure(name: str, overrides: Sequence[str], folder: Path) -> _Hydra:
    from hydra._internal.callbacks import Callbacks
    from hydra._internal.config_loader_impl import ConfigLoaderImpl
    from hydra._internal.utils import create_config_search_path
    from hydra.core.utils import setup_globals
    from hydra.types import HydraContext, RunMode

    setup_globals()
    loader = ConfigLoaderImpl(create_config_search_path(str(CONF)))
    os.environ["CVRP_LAUNCHER_FOLDER"] = str(folder)
    config = loader.load_configuration("launch", list(overrides), RunMode.MULTIRUN)
    if name == "ray":
        os.environ["RAY_USAGE_STATS_ENABLED"] = "0"
        with open_dict(config):
            _keep_ray_private(config.hydra.launcher.ray.init)
    return _Hydra(HydraContext(loader, Callbacks(config)), config)


def _keep_ray_private(options: Any) -> None:
    """If Ray is to start its own cluster, make that cluster listen only on loopback."""
    options.setdefault("log_to_driver", False)
    if not (options.address or os.environ.get("RAY_ADDRESS")):
        options.address = "local"
        # Despite its name, this is what keeps Ray on loopback on every system.
        os.environ["RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER"] = "0"
        options.setdefault("include_dashboard", False)
        # A stated count of accelerators stops Ray from looking for them, in the cloud too.
        options.setdefault("num_gpus", 0)
        options.setdefault("resources", no_accelerators())
        options.setdefault("_node_ip_address", "127.0.0.1")
    else:
        options.setdefault("object_store_memory", None)


def no_accelerators() -> dict[str, int]:
    """Ray's resource counts for a node without accelerators. GPUs are set by another option."""
    from ray._private.accelerators import get_all_accelerator_resource_names

    return {name: 0 for name in sorted(get_all_accelerator_resource_names()) if name != "GPU"}


def _refusal(name: str, error: Exception) -> str:
    cause = " ".join(str(error).split("\n\n")[0].split())
    if name in _EXTRAS and "Could not find" in cause:
        return f"hydra/launcher={name} needs an extra: pip install 'cvrp-lab[{_EXTRAS[name]}]'"
    return f"cannot set up hydra/launcher={name}: {cause}"


def _launch(hydra: _Hydra, batches: list[list[Job]], token: Path) -> list[RunResult]:
    from hydra.core.plugins import Plugins

    files = {path for batch in batches for job in batch for path in job.files}
    task = Task(batches, {path: read_bytes(path) for path in files}, token)
    launcher = Plugins.instance().instantiate_launcher(
        hydra_context=hydra.context, task_function=task, config=hydra.config
    )
    returned = launcher.launch([[f"batch={k}"] for k in range(len(batches))], initial_job_idx=0)
    return [run for job in returned for run in job.return_value]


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
