"""The checks for a rule, which is compiled and added to each test instance."""

import re
from dataclasses import replace
from functools import cached_property
from typing import Any

from cvrp.check.reasons import impossible_rules
from cvrp.check.solution import Solution
from cvrp.errors import InputError
from cvrp.model.details import Details
from cvrp.model.instance import Instance
from cvrp.model.route_view import RouteView
from cvrp.pipeline.context import Context
from cvrp.registry import RULE_METHODS, load_plugin
from cvrp.testing.cases import CASES, ORDINARY, feature_cases, in_order
from cvrp.testing.examination import Examination, Verdict
from cvrp.testing.subject import Subject
from cvrp.testing.trial import attempt, describe
from cvrp.testing.uncompiled import SEARCH


class RuleExamination(Examination):
    """Checks the search under this rule as an improver. The search compares it with plain Python.

    Test instances may have no solution under the rule, so only errors count as faults.
    """

    iterations = 1500

    def __init__(self, subject: Subject) -> None:
        self._under = _UnderRule(subject)
        super().__init__(Subject("improver", subject.name, self._under))
        self._cases = (*CASES, *feature_cases(frozenset({"windows", "fleet", "pickups"})))

    @cached_property
    def warm_up_fault(self) -> str:
        if isinstance(
            instance := attempt(lambda: self._under.ruled(ORDINARY.make())), BaseException
        ):
            return f"it cannot be tried on {ORDINARY.title}, as {describe(instance)}"
        error = attempt(lambda: self._under.search.warm_up(instance))
        return "" if error is None else f"it does not compile: {describe(error)}"

    def _check_output(self) -> Verdict:
        verdict = super()._check_output()
        if verdict.faults:
            return verdict
        solved = [own for own in self._under.solutions if own.instance.num_customers]
        if not any(own.feasible for own in solved):
            sentences = (sentence for own in solved for sentence in impossible_rules(own))
            return Verdict([next(sentences, "no test instance has a solution that keeps it")])
        return Verdict(remark=f"{verdict.remark}; compiled and plain Python agree")

    def _check_repeatable(self) -> Verdict:
        instance = self._under.ruled(ORDINARY.make())
        (rule,), routes = instance.prepared_rules.values(), in_order(ORDINARY.make())
        methods = [getattr(rule, name) for name in RULE_METHODS if hasattr(rule, name)]
        values = [
            [own(RouteView(instance, r)) for own in methods for r in routes] for _ in range(2)
        ]
        if values[0] != values[1]:
            return Verdict(["one route gave two values; a rule must keep no state"])
        return super()._check_repeatable()


class _UnderRule:
    """An improver that stands for a rule. It returns routes for the instance without the rule."""

    def __init__(self, subject: Subject) -> None:
        self._rule, self.search = {subject.name: subject.plugin}, load_plugin("improver", SEARCH)()
        self.solutions: list[Solution] = []

    def ruled(self, instance: Instance) -> Instance:
        """The instance under the rule. A column that it asks for is made of 1, 2 and 3."""
        columns: dict[str, list[str]] = {}
        while True:
            try:
                return replace(instance, rule=self._rule, details=Details([*columns.items()]))
            except InputError as error:
                if (
                    not (asked := re.search("has no column '(.*?)'", str(error)))
                    or asked[1] in columns
                ):
                    raise
                columns[asked[1]] = [str(1 + node % 3) for node in range(len(instance.demands))]

    def unsupported(self, instance: Instance) -> Any:
        """A rule declines an instance by an ``InputError`` from its ``prepare``."""
        try:
            self.ruled(instance)
        except InputError as error:
            if not isinstance(error.__cause__, InputError):
                raise
            return str(error)
        return None

    def improve(self, instance: Instance, solution: Solution, context: Context) -> Any:
        ruled = self.ruled(instance)
        own = Context(context.rng, seconds=context.seconds_left, iterations=context.iterations)
        found = Solution(ruled, self.search.improve(ruled, Solution(ruled, []), own))
        self.solutions.append(found)
        return found.routes if found.feasible else solution.routes
