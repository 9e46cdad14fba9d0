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

from cvrp import FEATURES, Context, InputError, Instance, write
from cvrp_kernels.toy import toy_instance
from cvrp_peers.extent import ample_fleet, savings_solution
from cvrp_peers.program.command import Command
from cvrp_peers.program.output import Routes, SolutionFile, SolutionStream
from cvrp_peers.tables import EUCLIDEAN_IS_ROUNDED

# The solution file is looked at this often, in seconds.
_POLL = 0.005
# A program that has a solution may pass its budget by this share and these seconds.
_SLACK_SHARE, _SLACK_SECONDS = 0.04, 0.05
# The seconds from SIGTERM to SIGKILL.
_LAST_WORDS = 0.5
# An error message quotes the end of the program's output, taken from this many bytes.
_KEPT_BYTES = 4000
# The features under which a solution is still plain routes that visit every customer once.
_KNOWABLE = ("rules", "windows", "dimensions", "pickups", "backhauls", "pairs", "releases")


@dataclass(frozen=True)
class Program:
    """Run any executable that reads a VRPLIB file, and prints or writes CVRPLIB routes.

    Each solution that it gives on the way joins the convergence curve.

    Parameters
    ----------
    command
        The command line, with the placeholders ``{instance}``, ``{solution}``, ``{seconds}``,
        ``{iterations}``, ``{seed}``, ``{threads}``, ``{vehicles}`` and ``{round}``. No shell reads
        it. ``{vehicles}`` is the fleet limit, which the file then omits, or an ample fleet if there
        is no limit. ``{round}`` is 1 if the Euclidean distances are rounded, and 0 if not.
    grace
        The seconds past the budget that it gets for as long as it has given no solution.
    matrix
        Whether its file lists all distances, also where coordinates would do.
    knows
        The features that the program respects, as a name or a list: ``rules``, ``windows``,
        ``dimensions``, ``pickups``, ``backhauls``, ``pairs`` or ``releases``. Its file states all
        but the rules. The referee checks its routes under all of them.
    """

    command: str = ""
    grace: float = 2.0
    matrix: bool = False
    knows: tuple[str, ...] | str = ()
    handles: ClassVar[frozenset[str]] = frozenset(_KNOWABLE)
    repeatable: ClassVar[bool] = False

    def __post_init__(self) -> None:
        if self.command:
            Command(self.command)
        if not self.grace >= 0:
            raise ValueError("grace cannot be negative")
        for name in (name for name in self._known if name not in _KNOWABLE):
            raise ValueError(f"knows takes {', '.join(_KNOWABLE)}, and not '{name}'")

    @property
    def _known(self) -> tuple[str, ...]:
        return (self.knows,) if isinstance(self.knows, str) else self.knows

    def input_files(self) -> list[str]:
        return Command(self.command).files() if self.command else []

    def unsupported(self, instance: Instance) -> str | None:
        if not self.command:
            return "needs a command, such as constructor.command='./solver {instance} {solution}'"
        if os.name != "posix":
            return "needs Linux or macOS"
        needed = [name for name in _KNOWABLE if name in instance.features]
        if lacking := [FEATURES[name] for name in needed if name not in self._known]:
            return (
                f"does not handle {' or '.join(lacking)}; if the program does, add "
                f"constructor.knows=[{','.join(needed)}]"
            )
        if "round" in Command(self.command).placeholders and (
            (instance.metric, instance.rounding) not in EUCLIDEAN_IS_ROUNDED
            or instance.open_routes
            or instance.vehicle_cost
        ):
            return (
                "a command with {round} needs Euclidean distances, unrounded or rounded to the "
                "nearest, with closed routes and no vehicle_cost"
            )
        return "a file cannot ask for the fewest vehicles" if instance.minimize_vehicles else None

    def warm_up(self) -> None:
        if os.name == "posix":
            import cvrp_peers.program.process  # noqa: F401
        if self.command and "vehicles" in Command(self.command).placeholders:
            savings_solution(toy_instance())

    def construct(self, instance: Instance, context: Context) -> Routes:
        if not instance.num_customers:
            return []
        command = Command(self.command)
        if instance.rule:
            instance = replace(instance, rule=None)
        values = _instance_values(command, instance) | _budget_values(command, context)
        if "vehicles" in values:
            instance = replace(instance, max_vehicles=None)
        with tempfile.TemporaryDirectory(prefix="cvrp-") as folder:
            files = {"instance": Path(folder, "instance.vrp"), "solution": Path(folder, "best.sol")}
            write(_in_whole_loads(instance), files["instance"], matrix=self.matrix)
            words = command.filled(values | {name: str(path) for name, path in files.items()})
            run = _Run(instance.num_customers, files["solution"], context)
            return run.until(words, float(values.get("seconds", context.seconds_left)), self.grace)


def _instance_values(command: Command, instance: Instance) -> dict[str, str]:
    """The settings that some solvers, such as HGS-CVRP, take as arguments and not from the file."""
    values = {}
    if "vehicles" in command.placeholders:
        fleet = instance.max_vehicles or ample_fleet(instance, savings_solution(instance).vehicles)
        values["vehicles"] = str(fleet)
    if "round" in command.placeholders:
        values["round"] = str(int(EUCLIDEAN_IS_ROUNDED[instance.metric, instance.rounding]))
    return values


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
    if instance.pickups is not None or instance.demands.ndim > 1:
        return instance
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
        self._output_tail = b""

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
                self._take(self._feed(process.read(_POLL)), self._written.poll())
                late = time.monotonic() - due
                if ended is None and late > (slack if self._last_whole else max(slack, grace)):
                    process.signal(signal.SIGTERM)
                    ended = late
                elif ended is not None and late > ended + _LAST_WORDS:
                    process.signal(signal.SIGKILL)
            process.signal(signal.SIGKILL)
            rest = self._feed(process.read(0)) + self._printed.finish()
            self._take(rest, self._written.finish())
            self._context.record(ended_at_deadline=ended is not None)
            return self._outcome(
                words[0], None if ended else process.status, process.error_tail, grace
            )

    def _feed(self, printed: bytes) -> list[Routes]:
        self._output_tail = (self._output_tail + printed)[-_KEPT_BYTES:]
        return self._printed.feed(printed)

    def _take(self, *sources: Iterable[Routes]) -> None:
        for self._last in chain(*sources):
            if sorted(chain(*self._last)) == self._everyone:
                self._last_whole = self._last
                self._context.report(self._last)

    def _outcome(self, name: str, status: int | None, errors: bytes, grace: float) -> Routes:
        """Return the last complete solution, or raise an error that says why there is none.

        ``status`` is None if the program was ended at its deadline.
        """
        if self._last_whole and status in (0, None):
            if status == 0 and self._last is not self._last_whole:
                self._context.record(
                    note="the program's last routes were ignored, "
                    "because they do not visit every customer once"
                )
            return self._last_whole
        if self._last and status == 0:
            return self._last  # The referee says what is wrong with these routes.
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
        stream, text = ("stderr", errors) if errors.strip() else ("output", self._output_tail)
        lines = text.decode(errors="replace").strip().splitlines()
        tail = " | ".join(filter(None, map(str.strip, lines[-8:])))[-800:]
        raise InputError(f"{name} {fault}" + f"; its {stream} ends: {tail}" * bool(tail))
