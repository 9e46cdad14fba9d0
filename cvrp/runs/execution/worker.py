"""What a worker process does with a job."""

import faulthandler
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path

from cvrp.compiled.decorator import on_compile
from cvrp.runs.execution.child import Send
from cvrp.runs.execution.run_job import run_job
from cvrp.runs.jobs import Job, clear_instance_cache

THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


def handle(message: tuple[Job, Path], send: Send) -> None:
    """Do a job. If the process crashes or is asked to, it writes its stack to the given file."""
    job, stack_file = message
    _limit_threads(job.method.budget.threads or 1)
    _dump_stacks_to(stack_file)
    with _interruptible(), on_compile(lambda: send("compiling")):
        result = run_job(
            job,
            on_best=lambda solution: send("best", solution.cost),
            on_stage=lambda stage, timed: send("stage", stage, timed),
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
