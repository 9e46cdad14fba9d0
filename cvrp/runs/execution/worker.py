"""What a worker process does with a job: running it, and measuring its peak memory."""

import faulthandler
import os
import re
import signal
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from cvrp.check.solution import Solution
from cvrp.compiled.decorator import on_compile
from cvrp.errors import InputError
from cvrp.formats.results.notes import EDIT, OVERRUN
from cvrp.formats.vrplib.solution import format_solution
from cvrp.instances.loading import Reference
from cvrp.notation.numbers import plain
from cvrp.pipeline.execute import execute
from cvrp.plan.sheets import Plan, wants_plan
from cvrp.plan.stops_file import format_stops
from cvrp.runs.execution.child import Send
from cvrp.runs.jobs import Job, clear_instance_cache, load_instance
from cvrp.runs.record import RunResult, as_data, new_record

THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
# A record names so many of the customers that are left out. The stops file has all.
_MOST_NAMED = 200


def handle(message: tuple[Job, Path], send: Send) -> None:
    """Do a job. If the process crashes or is asked to, it writes its stack to the given file."""
    job, stack_file = message
    _limit_threads(job.method.budget.threads or 1)
    _dump_stacks_to(stack_file)
    with _interruptible(), on_compile(lambda: send("compiling")):
        result = _run_job(
            job,
            on_best=lambda solution: send("best", solution.cost),
            on_stage=lambda stage, timed: send("stage", stage, timed),
            on_stretch=lambda old, new: send("stretch", old, new),
        )
    if result.record.status == "failed":
        clear_instance_cache()  # The plugin may have changed the instance.
    sys.stdout.flush()
    send("done", result)


@contextmanager
def _interruptible() -> Iterator[None]:
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.SIG_IGN)


@lru_cache(maxsize=1)
def _limit_threads(threads: int) -> None:
    """Limit the thread pools of loaded libraries, and set the variables that later imports read."""
    from threadpoolctl import threadpool_limits

    os.environ.update(dict.fromkeys(THREAD_VARIABLES, str(threads)))
    threadpool_limits(threads)


@lru_cache(maxsize=1)
def _dump_stacks_to(path: Path) -> None:
    try:
        file = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_APPEND)
    except OSError:
        return
    faulthandler.enable(file)
    if sys.platform != "win32":
        faulthandler.register(signal.SIGUSR1, file)


def _run_job(
    job: Job,
    on_best: Callable[[Solution], None],
    on_stage: Callable[[str, bool], None],
    on_stretch: Callable[[float, float], None],
) -> RunResult:
    """Do a job in this process. The callbacks are those of ``execute``."""
    record, method = new_record(job), job.method
    if job.fault:
        return RunResult(record, "")
    _reset_peak()
    try:
        instance, reference = load_instance(job)
    except InputError as error:
        record.error = str(error)
        return RunResult(record, "")
    if job.rules:
        method, reference = replace(method, rules=job.rules), Reference(reference.sha256)
    result = execute(instance, method, job.seed, on_best, on_stage, on_stretch)
    record.status, record.error = result.status, " ".join(result.error.split())[:2000]
    record.customers, record.best_known = instance.num_customers, reference.best_known
    record.stages = [as_data(stage._asdict()) for stage in result.stages]
    record.curve = [(round(seconds, 6), plain(cost)) for seconds, cost in result.curve]
    if result.exception is not None:
        record.traceback = "".join(traceback.format_exception(result.exception))
    if result.status != "skipped":
        record.time, record.peak_memory_mb = round(result.time, 6), _peak_megabytes()
    if result.lower_bound is not None:
        record.lower_bound = plain(round(result.lower_bound, 9))
    if (best := result.solution) is None:
        return RunResult(record, "")
    record.score(best, reference)
    overrun = result.stretch or method.budget.overrun(instance.num_customers, result.time)
    record.add_notes({OVERRUN: overrun, EDIT: result.edit})
    if not wants_plan(instance):
        return RunResult(record, format_solution(best))
    plan = Plan(best)
    record.route_table = plan.route_table()
    record.changes = None if plan.now is None else [*map(list, plan.changes)]
    for row, customer in enumerate(plan.unserved[:_MOST_NAMED], len(plan.rows)):
        name, remark = plan.table["name"][row], plan.remark(customer)
        record.left_out.append([name + f" ({remark})" * bool(remark), plan.table["unserved"][row]])
    return RunResult(record, format_solution(best), format_stops(plan))


def _reset_peak() -> None:
    """Reset this process's peak memory. Only Linux allows it; elsewhere earlier runs count too."""
    with suppress(OSError):
        Path("/proc/self/clear_refs").write_text("5")


def _peak_megabytes() -> float | None:
    with suppress(OSError):
        if found := re.search(r"VmHWM:\s*(\d+) kB", Path("/proc/self/status").read_text()):
            return round(int(found[1]) * 1024 / 1e6, 1)
    if sys.platform == "win32":
        return None
    import resource

    unit = 1 if sys.platform == "darwin" else 1024
    return round(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6, 1)
