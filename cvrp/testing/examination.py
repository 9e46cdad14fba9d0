"""The checks that every plugin should pass."""

import math
from collections.abc import Sequence
from functools import cached_property, partial
from typing import Any, NamedTuple

from cvrp.model.features import FEATURES, declared_features
from cvrp.pipeline.warm_up import warm_up
from cvrp.testing import trial
from cvrp.testing.cases import CASES, LARGER, ORDINARY, Case, feature_cases
from cvrp.testing.subject import Subject
from cvrp.testing.trial import Trial, attempt, describe, run_trial

CHECKS = ("output", "unsupported", "input", "budget", "repeatable")

_SECONDS = 0.5
# Generous, so that a busy machine or a solver in another process fails no one.
_ALLOWED_SECONDS = 2.0


class Verdict(NamedTuple):
    """What a check found wrong, and a remark on what it covered."""

    faults: Sequence[str] = ()
    remark: str = ""


_NOTHING_ACCEPTED = Verdict(["it declines every instance, so nothing could be checked"])


class Examination:
    """Runs the checks on one plugin, reusing the calls that several checks need.

    A check passes only if the calls that it depends on have returned.
    """

    iterations = 20

    def __init__(self, subject: Subject) -> None:
        self._subject = subject
        self._hung = ""
        self._cases = (*CASES, *feature_cases(declared_features(subject.plugin)))

    def run(self, check: str) -> Verdict:
        if self.warm_up_fault:
            return Verdict([self.warm_up_fault])
        verdict: Verdict | BaseException = attempt(getattr(self, f"_check_{check}"))
        if isinstance(verdict, BaseException):
            return Verdict([f"the check could not finish, as {describe(verdict)}"])
        if self._hung and not verdict.faults:
            return Verdict([f"it cannot be tried further, as {self._hung}"])
        return verdict

    @cached_property
    def warm_up_fault(self) -> str:
        for case in (ORDINARY, *self._cases[len(CASES) :][-1:]):
            if (
                error := attempt(partial(warm_up, case.make(), [self._subject.plugin]))
            ) is not None:
                return f"in warm_up(), {describe(error)}"
        return ""

    def _reason(self, case: Case) -> Any:
        """What ``unsupported`` answers, or the exception that it raises."""
        unsupported = getattr(self._subject.plugin, "unsupported", lambda _: None)
        return attempt(lambda: unsupported(case.make()))

    def _try(self, case: Case, seed: int = 0, **budget: Any) -> Trial:
        if self._hung:
            return Trial()
        if isinstance(reason := self._reason(case), BaseException):
            return Trial(fault=f"in unsupported(), {describe(reason)}")
        return run_trial(self._subject, case.make(), seed, **budget)

    def _declines(self, case: Case) -> bool:
        reason = self._reason(case)
        return not isinstance(reason, BaseException) and bool(reason)

    @cached_property
    def _trials(self) -> dict[Case, Trial]:
        """A call for each case that the plugin does not decline, under both kinds of limit."""
        trials = {}
        for case in (case for case in self._cases if not self._declines(case)):
            trials[case] = self._try(case, iterations=self.iterations, seconds=_SECONDS)
            if trials[case].hung:
                self._hung = f"on {case.title} it ran past its budget, for {_patience()}"
        return trials

    def _check_output(self) -> Verdict:
        if self._largest is None:
            return _NOTHING_ACCEPTED
        faults = [
            f"on {case.title}, {own.fault}"
            for case, own in self._trials.items()
            if own.fault and not (case.optional and own.returned)
        ]
        if not faults and self._counted.fault:
            faults.append(f"on {self._largest.title}, {self._counted.fault}")
        return Verdict(faults, f"tried on {len(self._trials)} of {len(self._cases)} cases")

    def _check_unsupported(self) -> Verdict:
        faults, declined = [], []
        if unknown := sorted(declared_features(self._subject.plugin) - FEATURES.keys()):
            faults.append(
                f"handles names '{unknown[0]}', but the features are {', '.join(FEATURES)}"
            )
        for case in (*self._cases, LARGER):
            reason = self._reason(case)
            if isinstance(reason, BaseException):
                faults.append(f"on {case.title}, {describe(reason)}")
            elif reason is not None and not (isinstance(reason, str) and reason):
                faults.append(f"on {case.title}, it returned {reason!r}, not a reason or None")
            elif reason:
                declined.append(case.title)
        if self._largest is None:
            faults += _NOTHING_ACCEPTED.faults
        failing = {
            case: own.fault
            for case, own in self._trials.items()
            if case.optional and own.fault and self._reason(case) is None
        }
        if failing and self._trials.get(ORDINARY, Trial()).fault:
            faults.append(f"it cannot be tried, as it fails even on {ORDINARY.title}")
        else:
            faults += [
                f"it accepts {case.title}, but {fault}; "
                "mend that, or return a reason from unsupported(instance)"
                for case, fault in failing.items()
            ]
        return Verdict(faults, f"declines {', '.join(declined)}" if declined else "")

    def _check_input(self) -> Verdict:
        if self._largest is None:
            return _NOTHING_ACCEPTED
        trials = self._trials | {self._largest: self._trials.get(self._largest) or self._counted}
        for case, own in trials.items():
            if own.change:
                return Verdict([f"on {case.title}, {own.change}; work on a copy"])
        for case, own in trials.items():
            if own.fault and not own.returned:
                return _untried(case, own)
        return Verdict()

    @cached_property
    def _largest(self) -> Case | None:
        """The largest case that the plugin takes, on which budgets and seeds are checked."""
        accepted = [*self._trials]
        return next(iter(accepted), None) if self._declines(LARGER) else LARGER

    @cached_property
    def _counted(self) -> Trial:
        assert self._largest is not None
        return self._try(self._largest, seed=1, iterations=self.iterations)

    def _check_budget(self) -> Verdict:
        if (case := self._largest) is None:
            return _NOTHING_ACCEPTED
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
        elif timed.fault and not (timed.returned and self._trials.get(ORDINARY, Trial()).fault):
            faults.append(f"given only {_SECONDS} s on {case.title}, {timed.fault}")
        if self._counted.hung:
            faults.append(
                f"given only {self.iterations} iterations, it ran for {_patience()}; "
                "pass the number done to context.should_stop()"
            )
        elif self._counted.fault and not self._counted.returned and not faults:
            faults.append(
                f"given only {self.iterations} iterations on {case.title}, {self._counted.fault}"
            )
        return Verdict(faults)

    def _check_repeatable(self) -> Verdict:
        if not getattr(self._subject.plugin, "repeatable", True):
            return Verdict(remark="not tried: it declares repeatable = False")
        if (case := self._largest) is None:
            return _NOTHING_ACCEPTED
        if self._counted.hung:
            return Verdict(["it cannot be tried, as it does not stop under an iteration budget"])
        if self._counted.fault and self._counted.routes is None:
            return _untried(case, self._counted)
        for _ in range(2):
            again = self._try(case, seed=1, iterations=self.iterations)
            if again.fault and not again.returned:
                return Verdict([f"when called again on {case.title}, {again.fault}"])
            if again.routes != self._counted.routes:
                fault = "one seed gave two results; draw only from context.rng, and keep no state"
                return Verdict([fault])
        return Verdict()


def _untried(case: Case, failed: Trial) -> Verdict:
    return Verdict([f"it cannot be tried on {case.title}, as {failed.fault}"])


def _patience() -> str:
    return f"over {trial.PATIENCE_SECONDS:g} s"
