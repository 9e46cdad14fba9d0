"""Running the stages of a method: (Constructor | Clusterer) → Router → Improver …"""

import copy
import math
import time
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from cvrp.check.assignment import with_vehicles_of
from cvrp.check.reasons import impossible_rules
from cvrp.check.solution import Solution
from cvrp.formats.results.notes import joined
from cvrp.model.features import as_shown_to, in_words, lacking_features
from cvrp.model.instance import Instance
from cvrp.model.route import Route, reloads_of
from cvrp.notation.numbers import first_few, format_cost
from cvrp.pipeline.candidate import Candidate
from cvrp.pipeline.context import Context
from cvrp.pipeline.method import DEFAULT_SECONDS, Method, Stage, by_kind, with_rules
from cvrp.pipeline.result import Result, StageResult, Status, recorded_bounds
from cvrp.pipeline.submissions import BadOutputError, Referee, Seal
from cvrp.pipeline.warm_up import warm_up
from cvrp.registry import OPERATOR_KINDS, prepared_operator
from cvrp.replanning.day import whole_day
from cvrp.replanning.edits import completed, effect_of_edit
from cvrp.replanning.rest import Rest, without_needless_changes


class Run:
    """The state of one run. It keeps the best solution and the timings if a stage raises."""

    seal: Seal  # Made when solving begins, because the rules replace the instance.

    def __init__(
        self,
        instance: Instance,
        method: Method,
        seed: int,
        on_best: Callable[[Solution], None] | None,
        on_stage: Callable[[str, bool], None] | None,
    ) -> None:
        self.instance, self.method, self.on_best = instance, method, on_best
        self.on_stage = on_stage
        self.shown = instance  # What the running stage gets.
        self.preparing = 0.0  # The seconds that the operators' `prepare` took.
        self.operators: dict[str, Any] = {}
        self.memories: dict[str, Any] = {}
        self.rng = np.random.default_rng(seed)
        self.at: Stage | str = "the start"
        self.plugins: list[tuple[Stage, Any, Instance]] = []
        self.stages: list[StageResult] = []
        self.start: Solution | None = None
        self.edit = ""
        self.groups: Solution | None = None  # What the clusterer gave.
        self.limit = method.budget.time_limit(instance.num_customers)  # On the run's clock.
        self.is_stretched = False
        self.searches: list[int] = []  # The positions of the improvers that could use more time.
        self.referee = Referee(instance, on_best)

    def _enter(self, stage: Stage, timed: bool) -> None:
        self.at = stage
        if self.on_stage is not None:
            self.on_stage(str(stage), timed)

    def prepare(self) -> str | None:
        """Build and warm the plugins, unless one gives a reason to skip the run."""
        self.at = "the rules"
        self.instance = with_rules(self.instance, self.method.rules)
        operators = [own for stage in self.method.operators for own in self._built(stage)]
        stages = [own for stage in self.method.stages for own in self._built(stage)]
        stages = self._with_own_start(stages)
        for stage, plugin in (*operators, *stages):
            self._enter(stage, timed=False)
            if reason := reason_to_skip(plugin, self.instance, stage.kind in OPERATOR_KINDS):
                return f"{stage}: {reason}"
        searcher = next((plugin for stage, plugin in stages if stage.operators), None)
        operators = [(stage, self._prepared(stage, own, searcher)) for stage, own in operators]
        for stage, plugin in stages:
            self._enter(stage, timed=False)
            if stage.operators:
                plugin = plugin.with_operators(by_kind(operators))
            warm_up(shown := as_shown_to(plugin, self.instance), [plugin])
            self.plugins.append((stage, plugin, shown))
        return None

    def _built(self, stage: Stage) -> list[tuple[Stage, Any]]:
        """A stage with its plugin. A candidate gives all operators that its source defines."""
        is_candidate = isinstance(stage.given, Candidate)
        self._enter(stage, timed=is_candidate)  # So a file that never ends has a time limit.
        return stage.given.operators() if is_candidate else [(stage, stage.build())]

    def _prepared(self, stage: Stage, operator: Any, searcher: Any) -> Any:
        """Warm an operator up, and call its ``prepare``.

        That time is added to the clock, which cannot run yet: the result must first be compiled.
        """
        self._enter(stage, timed=False)
        warm_up(self.instance, [operator])
        shown, started = as_shown_to(searcher, self.instance), time.perf_counter()
        operator = prepared_operator(stage.kind, operator, shown)
        self.preparing += time.perf_counter() - started
        return operator

    def _with_own_start(self, stages: list[tuple[Stage, Any]]) -> list[tuple[Stage, Any]]:
        """Leave out a constructor that cannot take the instance, if the next stage replaces it."""
        if len(stages) < 2:
            return stages
        (first, constructor), (_, improver) = stages[:2]
        is_replaced = first == Stage("constructor", getattr(improver, "own_start_replaces", ""))
        lacks = lacking_features(constructor, self.instance)
        return stages[1:] if is_replaced and lacks else stages

    def solve(self) -> None:
        warm_up(self.instance, [], has_start=self.method.start is not None)
        self.seal = Seal(self.instance)
        self.referee = Referee(self.instance, self.on_best, self.preparing)
        self._submit_start()
        self._run_stages(range(len(self.plugins)))

    def stretch(self, on_stretch: Callable[[float, float], None] | None) -> None:
        """While no plan is feasible, run the searches again from the best one, with more time."""
        for limit in () if isinstance(self.instance, Rest) else self.method.stretches:
            assert self.referee.best is not None
            assert self.limit is not None
            if self.referee.best.feasible or not self.searches or self.is_hopeless():
                return
            # On a huge instance the stages may already have used most of this limit.
            if self.referee.elapsed < limit / 2:
                if on_stretch is not None:
                    on_stretch(self.limit, limit)
                self.limit, self.is_stretched = limit, True
                self._run_stages(self.searches)

    def is_hopeless(self) -> bool:
        """Whether a stage has proved that no plan is feasible, or a rule allows none."""
        if math.inf in recorded_bounds(self.stages):
            return True
        return bool(self.instance.rule and impossible_rules(self.referee.best))

    def _run_stages(self, positions: Sequence[int]) -> None:
        """Run the stages at these positions, and note which of them could use more time."""
        self.searches = []
        for done, position in enumerate(positions):
            stage, plugin, self.shown = self.plugins[position]
            self._enter(stage, timed=True)
            context = self._context(len(positions) - done if stage.kind == "improver" else 1)
            started, output = self.referee.elapsed, None
            try:
                if stage.kind == "clusterer":
                    self.groups = self.referee.check(plugin.cluster(self.shown, context))
                    context.record(clusters=self.groups.routes)
                else:
                    output = self._step(stage.kind, plugin, context)
                if stage.kind == "improver" and context._could_use_more:
                    self.searches.append(position)
                if self.seal.is_broken():
                    self.referee.best = None
                    raise BadOutputError("it changed the instance")
            finally:
                cost, vehicles = (output.cost, output.vehicles) if output else (None, None)
                seconds = self.referee.elapsed - started
                self._keep_vehicles()
                if isinstance(self.instance, Rest):
                    _drop_bound(context)
                if context.operators:
                    self.operators, self.memories = context.operators, context.memories
                # A stage that runs again keeps one entry, with all its time and its last result.
                seconds += sum(earlier.time for earlier in self.stages[position : position + 1])
                self.stages[position : position + 1] = [
                    StageResult(stage.kind, stage.name, seconds, cost, vehicles, context.records)
                ]

    def _submit_start(self) -> None:
        """Begin with the routes of ``start=``. Stages get a plan with all orders that it lacks."""
        self.at, instance, start = "the start", self.instance, self.method.start
        if isinstance(instance, Rest):
            self.start = self.referee.submit(instance.planned)
        elif start is None:
            return
        else:
            self.start = self.referee.submit(start.routes_in(instance), may_lack=bool(start.plan))
        if start and start.plan:
            self.edit = effect_of_edit(self.start, start.plan)
            if self.plugins and self.start._visit_faults:
                self.referee.submit(completed(self.start))
        self._keep_vehicles()
        if not self.plugins and (start is None or start.plan):
            vars(self.referee.best)["_is_given"] = True

    def _context(self, sharers: int) -> Context:
        """The context for a stage that shares the remaining time equally among so many."""
        budget, seconds = self.method.budget, self.limit
        if seconds is not None:
            seconds = max(0.0, seconds - self.referee.elapsed) / sharers
        return Context(
            self.rng,
            seconds=seconds,
            iterations=budget.iterations,
            threads=budget.threads or 1,
            on_report=self.referee.submit,
        )

    def _step(self, kind: str, plugin: Any, context: Context) -> Solution:
        if kind == "constructor":
            return self.referee.submit(plugin.construct(self.shown, context))
        if kind == "router" and self.groups is not None:
            return self.referee.submit(self._route(plugin, self.groups, context).routes)
        before = self.referee.best
        if before is None:  # This improver builds its own start.
            empty = Solution(self.instance, [])
            return self.referee.submit(plugin.improve(self.shown, empty, context))
        if kind == "router":
            after = self._route(plugin, before, context)
            if self.instance.features:  # A shorter route may be late, or cost more.
                return self.referee.submit(after.routes)
            shorter = after._distances < before._distances
            pairs = zip(shorter, after.routes, before.routes, strict=True)
            return self.referee.submit([new if wins else old for wins, new, old in pairs])
        start = self._as_shown(before)
        after = self.referee.submit(plugin.improve(self.shown, copy.copy(start), context))
        if self.is_stretched:  # Its start was infeasible too, and the better one is kept.
            return after
        if not before._has_faulty_route and (faults := self._as_shown(after)._route_faults):
            raise BadOutputError(first_few(faults))
        if self.referee.best is before and _is_worse(after, before):
            note = (
                f"the answer of {self.at} ({_describe(after)}) was not used, "
                f"because the solution that it started from ({_describe(before)}) is better"
            )
            context.record(note=joined([str(context.records.get("note", "")), note]))
        return after

    def _as_shown(self, solution: Solution) -> Solution:
        """The solution without closed roads, if the running stage sees them only as long."""
        return Solution(self.shown, solution.routes) if self.shown.all_roads_open else solution

    def _route(self, router: Any, groups: Solution, context: Context) -> Solution:
        def ordered(group: Any) -> Sequence[int]:
            """Each trip is ordered by itself, so the reloads stay."""
            if not reloads_of(group):
                return router.route(self.shown, list(group), context)
            stops = (stop for trip in group.trips for stop in ordered(trip))
            return Route(stops, reloads=group.reloads)

        orders = list(map(ordered, groups.routes))
        if self.instance.features and self.referee.best is not None:
            typed = zip(orders, groups._types, strict=True)
            orders = [Route(own, kind, reloads=reloads_of(own)) for own, kind in typed]
        routed = self.referee.check(orders)
        if [*map(set, routed.routes)] != [*map(set, groups.routes)]:
            raise BadOutputError("a route does not hold the customers that it was given")
        return routed

    def _keep_vehicles(self) -> None:
        """If ``start=`` names vehicles, give each the route that has the most of its stops.

        In the rest of a day each has its own type, and keeps its sequence if that costs nothing.
        """
        best, routes = self.referee.best, self.start.routes if self.start else ()
        if best and isinstance(self.instance, Rest):
            self.referee.best = without_needless_changes(best, self.instance.planned)
        elif best and any(getattr(route, "vehicle", None) is not None for route in routes):
            self.referee.best = Solution(self.instance, with_vehicles_of(self.start, best))

    def result(self, status: Status, error: str, exception: BaseException | None = None) -> Result:
        stretch = (
            f"stretched the default budget from {DEFAULT_SECONDS:g} s to "
            f"{self.referee.elapsed:.3g} s, because it had found no feasible plan"
        )
        return Result(
            status=status,
            error=error,
            solution=self.referee.best and whole_day(self.referee.best),
            time=self.referee.elapsed if self.stages or self.referee.best else 0.0,
            stages=tuple(self.stages),
            curve=tuple(self.referee.curve),
            exception=exception,
            operators=self.operators,
            memories=self.memories,
            edit=self.edit,
            stretch=stretch * self.is_stretched,
        )


def reason_to_skip(plugin: Any, instance: Instance, is_operator: bool = False) -> Any:
    """Why a plugin must not be given this instance, or None.

    An operator declares no features, because it acts only through the view.
    """
    if not is_operator and (lacking := lacking_features(plugin, instance)):
        return f"does not handle {in_words(instance, lacking)}"
    if not hasattr(plugin, "unsupported"):
        return None
    return plugin.unsupported(instance if is_operator else as_shown_to(plugin, instance))


def _drop_bound(context: Context) -> None:
    """A stage sees only the rest of a day, so its bound does not hold for the run's cost."""
    if context.records.get("lower_bound", math.inf) != math.inf:
        del context.records["lower_bound"]
        context.record(note="there is no lower bound under now=, as the cost is the whole day's")


def _is_worse(answer: Solution, start: Solution) -> bool:
    """Whether the answer ranks below the start by more than the round-off in summing a cost."""
    is_tie = answer.vehicles == start.vehicles and math.isclose(answer.cost, start.cost)
    return start.better_than(answer) and not (is_tie and answer.feasible == start.feasible)


def _describe(solution: Solution) -> str:
    score = f"cost {format_cost(solution.cost)}, {solution.vehicles} vehicles"
    return score + ", infeasible" * (not solution.feasible)
