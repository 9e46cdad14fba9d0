"""The plots of a stored run."""

from collections.abc import Callable, Sequence

from cvrp.files.solution_file import parse_solution
from cvrp.model.arrays import plain
from cvrp.pictures.maps import cluster_map, route_map
from cvrp.runner.jobs import Job, load_instance
from cvrp.runner.record import RunResult
from cvrp.runner.storage.output_folder import OutputFolder
from cvrp.runner.tracking.mlflow_store import brief


class Plotter:
    """Saves the plots of the given jobs' runs. A plot that fails costs only a warning."""

    def __init__(
        self, jobs: Sequence[Job], folder: OutputFolder, warn: Callable[[str], None]
    ) -> None:
        self._jobs = {job.key: job for job in jobs}
        self._folder, self._warn = folder, warn

    def wants(self, key: str) -> bool:
        return key in self._jobs

    def plot(self, run: RunResult) -> bool:
        """Returns whether the run was wanted, and now has plots."""
        if not (self.wants(run.record.key) and run.solution):
            return False
        try:
            self._folder.save_pictures(run.record, _plots(self._jobs[run.record.key], run))
        except Exception as error:
            self._warn(f"cannot draw {run.record.instance}: {brief(error)}")
        return bool(run.record.pictures)


def _plots(job: Job, run: RunResult) -> dict[str, bytes]:
    """A route map, and after a Clusterer a map of its clusters and seeds."""
    record = run.record
    instance, _ = load_instance(job)
    score = f"cost {plain(round(record.cost or 0, 2))}, {record.vehicles} vehicles"
    score += "" if record.gap is None else f", gap {record.gap:.2f}%"
    score += "" if record.status == "ok" else f" ({record.status})"
    title = f"{record.instance}: {score}\n{record.method}, seed {record.seed}"
    pictures = {"routes": route_map(instance, parse_solution(run.solution).routes, title)}
    for stage in record.stages:
        if stage["kind"] == "clusterer" and "clusters" in stage["records"]:
            seeds = stage["records"].get("seeds")
            customers = range(1, instance.num_customers + 1)
            seeds = [s for s in seeds if s in customers] if isinstance(seeds, list) else []
            title = f"{record.instance}: the clusters of {stage['name']}"
            pictures["clusters"] = cluster_map(instance, stage["records"]["clusters"], seeds, title)
    return pictures
