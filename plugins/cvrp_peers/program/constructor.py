"""Running an outside solver under the framework's clock and referee."""

import math
import os
import signal
import tempfile
import time
from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path
from typing import ClassVar

from cvrp import Context, InputError, Instance, write
from cvrp_peers.program.command import Command
from cvrp_peers.program.output import Routes, SolutionFile, SolutionStream

# The solution file is looked at this often, in seconds.
_POLL = 0.005
# A program that has a solution may pass its budget by this share and these seconds.
_SLACK_SHARE, _SLACK_SECONDS = 0.04, 0.05
# The seconds from SIGTERM to SIGKILL.
_LAST_WORDS = 0.5


@dataclass(frozen=True)
class Program:
    """Run any executable that reads a VRPLIB file, and prints or writes CVRPLIB routes.

    Each solution that it gives on the way joins the convergence curve.

    Parameters
    ----------
    command
        The command line, with the placeholders ``{instance}``, ``{solution}``, ``{seconds}``,
        ``{iterations}``, ``{seed}`` and ``{threads}``. No shell reads it.
    grace
        The seconds past the budget that it gets for as long as it has given no solution.
    matrix
        Whether its file lists all distances, also where coordinates would do.
    """

    command: str = ""
    grace: float = 2.0
    matrix: bool = False
    repeatable: ClassVar[bool] = False

    def __post_init__(self) -> None:
        if self.command:
            Command(self.command)
        if not self.grace >= 0:
            raise ValueError("grace cannot be negative")

    def input_files(self) -> list[str]:
        return Command(self.command).files() if self.command else []

    def unsupported(self, instance: Instance) -> str | None:
        if not self.command:
            return "needs a command, such as constructor.command='./solver {instance} {solution}'"
        if os.name != "posix":
            return "needs Linux or macOS"
        return "a file cannot ask for the fewest vehicles" if instance.minimize_vehicles else None

    def warm_up(self) -> None:
        if os.name == "posix":
            import cvrp_peers.program.process  # noqa: F401

    def construct(self, instance: Instance, context: Context) -> Routes:
        if not instance.num_customers:
            return []
        command = Command(self.command)
        values = _budget_values(command, context)
        with tempfile.TemporaryDirectory(prefix="cvrp-") as folder:
            files = {"instance": Path(folder, "instance.vrp"), "solution": Path(folder, "best.sol")}
            write(_in_whole_loads(instance), files["instance"], matrix=self.matrix)
            words = command.filled(values | {name: str(path) for name, path in files.items()})
            run = _Run(instance.num_customers, files["solution"], context)
            return run.until(words, float(values.get("seconds", context.seconds_left)), self.grace)


def _budget_values(command: Command, context: Context) -> dict[str, str]:
    """The seed is the run's own, from which its generator was made."""
    seed = getattr(context.rng.bit_generator.seed_seq, "entropy", 0)
    values = {"seed": str(seed), "threads": str(context.threads)}
    if math.isfinite(seconds := context.seconds_left):
        values["seconds"] = f"{max(round(seconds, 2), 0.01):.10g}"
    if context.iterations is not None:
        values["iterations"] = str(context.iterations)
    for name in command.placeholders & ({"seconds", "iterations"} - values.keys()):
        raise InputError(f"the command has {{{name}}}, so give budget.{name}=")
    return values


def _in_whole_loads(instance: Instance) -> Instance:
    """Most solvers read whole demands only. These are the numbers by which the referee decides."""
    demands, capacity = instance.problem.demands, instance.problem.capacity
    return replace(instance, demands=demands, capacity=capacity)


class _Run:
    """One start of the program, and the solutions that it has given."""

    def __init__(self, customers: int, solution_path: Path, context: Context) -> None:
        self._everyone, self._context = list(range(1, customers + 1)), context
        self._printed, self._written = (
            SolutionStream(customers),
            SolutionFile(solution_path, customers),
        )
        self._last: Routes = []
        self._last_whole: Routes = []

    def until(self, words: list[str], budget: float, grace: float) -> Routes:
        from cvrp_peers.program.process import Process

        due = time.monotonic() + self._context.seconds_left
        slack = _SLACK_SHARE * budget + _SLACK_SECONDS
        try:
            process = Process(words)
        except OSError as error:
            hint = f"; write ./{words[0]}" * (os.sep not in words[0] and os.path.isfile(words[0]))
            raise InputError(f"cannot start {words[0]}: {error.strerror}{hint}") from error
        with closing(process):
            ended: float | None = None
            while process.status is None:
                self._take(self._printed.feed(process.read(_POLL)), self._written.poll())
                late = time.monotonic() - due
                if ended is None and late > (slack if self._last_whole else max(slack, grace)):
                    process.signal(signal.SIGTERM)
                    ended = late
                elif ended is not None and late > ended + _LAST_WORDS:
                    process.signal(signal.SIGKILL)
            process.signal(signal.SIGKILL)
            rest = self._printed.feed(process.read(0)) + self._printed.finish()
            self._take(rest, self._written.finish())
            self._context.record(ended_at_deadline=ended is not None)
            return self._outcome(
                words[0], None if ended else process.status, process.error_tail, grace
            )

    def _take(self, *sources: Iterable[Routes]) -> None:
        for self._last in chain(*sources):
            if sorted(chain(*self._last)) == self._everyone:
                self._last_whole = self._last
                self._context.report(self._last)

    def _outcome(self, name: str, status: int | None, errors: bytes, grace: float) -> Routes:
        """A program that we ended has no status, and may have been cut off within a solution."""
        if routes := self._last_whole if status is None else self._last if status == 0 else []:
            return routes
        if status is None:
            fault = (
                f"had no solution {grace:g} s after its budget, and was ended (constructor.grace)"
            )
        elif status < 0:
            fault = f"was ended by signal {-status} ({signal.strsignal(-status)})"
        elif status > 0:
            fault = f"ended with exit status {status}"
        else:
            fault = "ended with exit status 0, but gave no lines such as 'Route #1: 3 1 2'"
        lines = errors.decode(errors="replace").strip().splitlines()
        tail = " | ".join(filter(None, map(str.strip, lines[-8:])))[-800:]
        raise InputError(f"{name} {fault}" + f"; its stderr ends: {tail}" * bool(tail))
