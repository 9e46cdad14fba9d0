"""Running one job in this process, and measuring its peak memory."""

import re
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from cvrp.check.solution import Solution
from cvrp.errors import InputError
from cvrp.formats.results.notes import OVERRUN
from cvrp.formats.vrplib.solution import format_solution
from cvrp.instances.loading import Reference
from cvrp.notation.numbers import plain
from cvrp.pipeline.execute import execute
from cvrp.plan.sheets import Plan, wants_plan
from cvrp.plan.stops_file import format_stops
from cvrp.runs.jobs import Job, load_instance
from cvrp.runs.record import RunResult, as_data, new_record

# A record names so many of the customers that are left out. The stops file has all.
_MOST_NAMED = 200


def run_job(
    job: Job,
    on_best: Callable[[Solution], None] | None = None,
    on_stage: Callable[[str, bool], None] | None = None,
) -> RunResult:
    """Do a job in this process. The callbacks are those of ``execute``."""
    record, method = new_record(job), job.method
    if job.fault:
        return RunResult(record, "")
    reset_peak()
    try:
        instance, reference = load_instance(job)
    except InputError as error:
        record.error = str(error)
        return RunResult(record, "")
    if job.rules:
        method, reference = replace(method, rules=job.rules), Reference(reference.sha256)
    result = execute(instance, method, job.seed, on_best, on_stage)
    record.status, record.error = result.status, " ".join(result.error.split())[:2000]
    record.customers, record.best_known = instance.num_customers, reference.best_known
    record.stages = [as_data(stage._asdict()) for stage in result.stages]
    record.curve = [(round(seconds, 6), plain(cost)) for seconds, cost in result.curve]
    if result.exception is not None:
        record.traceback = "".join(traceback.format_exception(result.exception))
    if result.status != "skipped":
        record.time, record.peak_memory_mb = round(result.time, 6), peak_megabytes()
    if result.lower_bound is not None:
        record.lower_bound = plain(round(result.lower_bound, 9))
    if (best := result.solution) is None:
        return RunResult(record, "")
    record.score(best, reference)
    record.add_notes({OVERRUN: method.budget.overrun(instance.num_customers, result.time)})
    if not wants_plan(instance):
        return RunResult(record, format_solution(best))
    plan = Plan(best)
    record.route_table = plan.route_table()
    for row, customer in enumerate(plan.unserved[:_MOST_NAMED], len(plan.rows)):
        name, remark = plan.table["name"][row], plan.remark(customer)
        record.left_out.append([name + f" ({remark})" * bool(remark), plan.table["unserved"][row]])
    return RunResult(record, format_solution(best), format_stops(plan))


def reset_peak() -> None:
    """Reset this process's peak memory. Only Linux allows it; elsewhere earlier runs count too."""
    with suppress(OSError):
        Path("/proc/self/clear_refs").write_text("5")


def peak_megabytes() -> float | None:
    with suppress(OSError):
        if found := re.search(r"VmHWM:\s*(\d+) kB", Path("/proc/self/status").read_text()):
            return round(int(found[1]) * 1024 / 1e6, 1)
    if sys.platform == "win32":
        return None
    import resource

    unit = 1 if sys.platform == "darwin" else 1024
    return round(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6, 1)
