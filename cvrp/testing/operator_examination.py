"""The checks for an operator, which is compiled and tried inside a search."""

from functools import cached_property
from statistics import fmean
from typing import Any

from cvrp.check.solution import Solution
from cvrp.formats.results.notes import IDLE_RUIN
from cvrp.model.instance import Instance
from cvrp.pipeline.context import Context
from cvrp.pipeline.warm_up import warm_up
from cvrp.registry import OPERATOR_KINDS, load_plugin, prepared_operator
from cvrp.testing.cases import ORDINARY, in_order
from cvrp.testing.examination import Examination, Verdict
from cvrp.testing.rule_examination import RuleExamination
from cvrp.testing.subject import Subject
from cvrp.testing.trial import attempt, describe
from cvrp.testing.uncompiled import SEARCH, dry_run

_DRY_RUNS = 10


def examination_of(subject: Subject) -> Examination:
    """The checks that suit a plugin's kind."""
    if subject.kind == "rule":
        return RuleExamination(subject)
    return (OperatorExamination if subject.kind in OPERATOR_KINDS else Examination)(subject)


class OperatorExamination(Examination):
    """Checks the search with this operator as an improver. Of a ruin, it also tells the size."""

    # Trials are quick, and a fault may show in few of them.
    iterations = 5000

    def __init__(self, subject: Subject) -> None:
        super().__init__(Subject("improver", subject.name, _InSearch(subject)))
        self._operator = subject

    @cached_property
    def warm_up_fault(self) -> str:
        own, instance = self._operator.plugin, ORDINARY.make()
        if (error := attempt(lambda: warm_up(instance, [own]))) is not None:
            return f"in warm_up(), {describe(error)}"
        if isinstance(
            search := attempt(lambda: self._subject.plugin.search(instance)), BaseException
        ):
            return f"in prepare(), {describe(search)}"
        error = attempt(search.warm_up)
        return "" if error is None else f"it does not compile: {describe(error)}"

    def _check_output(self) -> Verdict:
        verdict = super()._check_output()
        if verdict.faults or self._operator.kind != "ruin" or self._declines(ORDINARY):
            return verdict
        instance, ruin = ORDINARY.make(), self._operator.plugin
        start = Solution(instance, in_order(instance))
        runs = attempt(lambda: [dry_run(start, ruin=ruin, seed=seed) for seed in range(_DRY_RUNS)])
        if isinstance(runs, BaseException):
            return Verdict(remark=f"{verdict.remark}; in a dry run, {describe(runs)}")
        mean = fmean(len(run.removed) for run in runs)
        if not mean and self._never_removes(start):
            return Verdict(["it never removed a customer; call view.remove()"])
        return Verdict(remark=f"{verdict.remark}; removes {mean:.1f} of {ORDINARY.title}")

    def _never_removes(self, start: Solution) -> bool:
        context = Context(iterations=self.iterations)
        self._subject.plugin.improve(start.instance, start, context)
        return IDLE_RUIN in context.records


class _InSearch:
    """An improver that stands for an operator."""

    def __init__(self, subject: Subject) -> None:
        self._subject = subject
        self.repeatable = getattr(subject.plugin, "repeatable", True)

    def search(self, instance: Instance) -> Any:
        kind, name, operator = self._subject
        operator = prepared_operator(kind, operator, instance)
        return load_plugin("improver", SEARCH)().with_operators({kind: {name: operator}})

    def unsupported(self, instance: Instance) -> Any:
        return getattr(self._subject.plugin, "unsupported", lambda _: None)(instance)

    def improve(self, instance: Instance, solution: Solution, context: Context) -> Any:
        return self.search(instance).improve(instance, solution, context)
