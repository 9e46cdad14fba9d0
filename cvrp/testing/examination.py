"""The checks that every plugin should pass."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

from cvrp.pipeline.warm_up import warm_up
from cvrp.testing import trial
from cvrp.testing.cases import CASES, LARGER, ORDINARY, Case
from cvrp.testing.subject import Subject
from cvrp.testing.trial import Trial, describe, run_trial

CHECKS = ("output", "unsupported", "input", "budget", "repeatable")

_ITERATIONS = 20
_SECONDS = 0.5
# Generous, so that a busy machine or a solver in another process fails no one.
_ALLOWED_SECONDS = 2.0


class Verdict(NamedTuple):
    """What a check found wrong, and a remark on what it covered."""

    faults: Sequence[str] = ()
    remark: str = ""


class Examination:
    """Runs checks on one plugin. They share the calls that they have in common."""

    def __init__(self, subject: Subject) -> None:
        self._subject = subject
        self._hung = ""

    def run(self, check: str) -> Verdict:
        if self._warm_up_fault:
            return Verdict([self._warm_up_fault])
        verdict: Verdict = getattr(self, f"_check_{check}")()
        if self._hung and not verdict.faults:
            return Verdict([f"it cannot be tried further, as {self._hung}"])
        return verdict

    @cached_property
    def _warm_up_fault(self) -> str:
        try:
            warm_up(ORDINARY.make(), [self._subject.plugin])
        except Exception as error:
            return f"in warm_up(), {describe(error)}"
        return ""

    def _reason(self, case: Case) -> Any:
        """What ``unsupported`` answers, or the exception that it raises."""
        try:
            return getattr(self._subject.plugin, "unsupported", lambda _: None)(case.make())
        except Exception as error:
            return error

    def _try(self, case: Case, seed: int = 0, **budget: Any) -> Trial:
        return Trial() if self._hung else run_trial(self._subject, case.make(), seed, **budget)

    @cached_property
    def _trials(self) -> dict[Case, Trial]:
        """A call for each case that the plugin accepts, under both kinds of limit."""
        trials = {}
        for case in (case for case in CASES if not self._reason(case)):
            trials[case] = self._try(case, iterations=_ITERATIONS, seconds=_SECONDS)
            if trials[case].hung:
                self._hung = f"on {case.title} it ran past its budget, for {_patience()}"
        return trials

    def _check_output(self) -> Verdict:
        failing = {case: own.fault for case, own in self._trials.items() if own.fault}
        faults = [f"on {case.title}, {own}" for case, own in failing.items() if not case.optional]
        return Verdict(faults, f"tried on {len(self._trials)} of {len(CASES)} cases")

    def _check_unsupported(self) -> Verdict:
        faults, declined = [], []
        for case in CASES:
            reason = self._reason(case)
            if isinstance(reason, Exception):
                faults.append(f"on {case.title}, {describe(reason)}")
            elif reason is not None and not (isinstance(reason, str) and reason):
                faults.append(f"on {case.title}, it returned {reason!r}, not a reason or None")
            elif reason:
                declined.append(case.title)
        if len(declined) == len(CASES) and self._reason(LARGER):
            faults.append("it declines every instance, so nothing could be checked")
        if not self._trials.get(ORDINARY, Trial()).fault:
            faults += [
                f"it accepts {case.title}, but {own.fault}; "
                "mend that, or return a reason from unsupported(instance)"
                for case, own in self._trials.items()
                if case.optional and own.fault
            ]
        return Verdict(faults, f"declines {', '.join(declined)}" if declined else "")

    def _check_input(self) -> Verdict:
        changes = [(case, own.change) for case, own in self._trials.items() if own.change]
        return Verdict(
            [f"on {case.title}, {change}; work on a copy" for case, change in changes[:1]]
        )

    @cached_property
    def _largest(self) -> Case | None:
        """The case on which budgets and seeds are tried. Kernels are compiled by then."""
        accepted = [*self._trials]
        return LARGER if not self._reason(LARGER) else next(iter(accepted), None)

    @cached_property
    def _counted(self) -> Trial:
        assert self._largest is not None
        return self._try(self._largest, seed=1, iterations=_ITERATIONS)

    def _check_budget(self) -> Verdict:
        if (case := self._largest) is None:
            return Verdict()
        faults, quickest = [self._hung] if self._hung else [], math.inf
        for _ in range(3):  # One slow call may be the machine's fault.
            timed = self._try(case, seconds=_SECONDS)
            quickest = min(quickest, trial.PATIENCE_SECONDS if timed.hung else timed.seconds)
            if quickest <= _ALLOWED_SECONDS or timed.hung:
                break
        if quickest > _ALLOWED_SECONDS:
            faults.append(
                f"given {_SECONDS} s on {case.title}, it took {quickest:.1f} s or more; "
                "ask context.should_stop() more often"
            )
        elif timed.fault and not self._trials.get(ORDINARY, Trial()).fault:
            faults.append(f"given only {_SECONDS} s on {case.title}, {timed.fault}")
        if self._counted.hung:
            faults.append(
                f"given only {_ITERATIONS} iterations, it ran for {_patience()}; "
                "pass the number done to context.should_stop()"
            )
        return Verdict(faults)

    def _check_repeatable(self) -> Verdict:
        if not getattr(self._subject.plugin, "repeatable", True):
            return Verdict(remark="not tried: it declares repeatable = False")
        if (case := self._largest) is None:
            return Verdict()
        if self._counted.hung:
            return Verdict(["it cannot be tried, as it does not stop under an iteration budget"])
        for _ in range(2):
            if self._try(case, seed=1, iterations=_ITERATIONS).routes != self._counted.routes:
                fault = "one seed gave two results; draw only from context.rng, and keep no state"
                return Verdict([fault])
        return Verdict()


def _patience() -> str:
    return f"over {trial.PATIENCE_SECONDS:g} s"
