"""The pictures of a stored run."""

from cvrp.files.solution_file import parse_solution
from cvrp.model.arrays import plain
from cvrp.pictures.maps import cluster_map, route_map
from cvrp.runner.jobs import Job, load_again
from cvrp.runner.record import Finished


def illustrate(job: Job, run: Finished) -> dict[str, bytes]:
    """A route map, and after a Clusterer a map of its clusters and seeds."""
    record = run.record
    instance, _ = load_again(job.source, job.method.reading, job.sha256)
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
