"""A method: a composed pipeline with its parameters, budget and problem settings."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from cvrp.errors import InputError, require_positive, require_whole
from cvrp.instances.reading import Reading
from cvrp.model.instance import Instance
from cvrp.notation.numbers import plain
from cvrp.pipeline.packed import Packed
from cvrp.pipeline.start import Start
from cvrp.registry import KINDS, LIST_KINDS, as_object, free_name, load_plugin, plugin_names
from cvrp.replanning.rest import NO_RULES, Rest

DEFAULT_SECONDS = 3.0
# While no plan is feasible, the default budget stretches to each of these times on the run's clock.
STRETCHED_SECONDS = (12.0, 40.0)
# The budget that messages suggest where the default was not enough.
LONGER_SECONDS = 120
# The fields of a budget that end a search. Giving one of them drops the defaults of the others.
LIMITS = ("seconds", "per_customer", "iterations")


@dataclass(frozen=True)
class Budget:
    """The limits of one run. The first that is reached wins; with none, the default applies."""

    seconds: float | None = None
    per_customer: float | None = None
    iterations: int | None = None
    threads: int | None = None  # None means one thread.

    def __post_init__(self) -> None:
        if self.seconds is not None:
            require_positive("budget.seconds", self.seconds)
        if self.per_customer is not None:
            require_positive("budget.per_customer", self.per_customer)
        if self.iterations is not None:
            require_whole("budget.iterations", self.iterations, least=0)
        if self.threads is not None:
            require_whole("threads", self.threads, least=1)

    @property
    def is_default(self) -> bool:
        """Whether no limit was given."""
        return all(getattr(self, name) is None for name in LIMITS)

    def time_limit(self, customers: int) -> float | None:
        """The seconds allowed for an instance, or None under an iteration budget alone."""
        if self.is_default:
            return DEFAULT_SECONDS
        scaled = None if self.per_customer is None else self.per_customer * customers
        return min((limit for limit in (self.seconds, scaled) if limit is not None), default=None)

    def overrun(self, customers: int, seconds: float) -> str:
        """A note for a run that took over 5% and 0.1 s longer than it was given."""
        limit = self.time_limit(customers)
        if limit is None or seconds <= 1.05 * limit + 0.1:
            return ""
        return f"ran over the budget: {seconds:.3g} s of {limit:.3g} s"


@dataclass(frozen=True)
class Stage:
    """A plugin in a method, with those of its parameters that differ from their defaults.

    ``given`` is the user's own object, perhaps ``Packed``, in place of an installed plugin. For an
    improver, ``operators`` lists the operators of each kind that is not left at its stock one.
    :meth:`build` does not apply them.
    """

    kind: str
    name: str
    parameters: dict[str, Any] = field(default_factory=dict)
    given: Any = None
    operators: tuple["Stage", ...] = ()

    def build(self) -> Any:
        """Create the plugin object."""
        if isinstance(self.given, Packed):
            return as_object(self.kind, self.given.unpack())
        if self.given is not None:
            return self.given
        return load_plugin(self.kind, self.name)(**self.parameters)

    @property
    def key(self) -> str:
        """Where the stage's parameters stand in the config."""
        return f"{self.kind}.{self.name}" if self.kind in LIST_KINDS else self.kind

    @property
    def label(self) -> str:
        """The stage as a method's label shows it, such as ``ga(population=50)``."""
        rivals = KINDS if self.kind in KINDS else ()
        ambiguous = sum(self.name in plugin_names(kind) for kind in rivals) > 1
        name = f"{self.kind}:{self.name}" if ambiguous else self.name
        settings = [_settings(self.parameters)] if self.parameters else []
        for kind, named in by_kind((own, own.label) for own in self.operators).items():
            labels = ",".join(named.values())
            settings.append(f"{kind}=[{labels}]" if len(named) > 1 else f"{kind}={labels}")
        return f"{name}({', '.join(settings)})" if settings else name

    def __str__(self) -> str:
        return f"{self.kind} {self.name}"


def by_kind(values: Iterable[tuple[Stage, Any]]) -> dict[str, dict[str, Any]]:
    """Each plugin's value under its kind and name, as ``with_operators`` takes them."""
    found: dict[str, dict[str, Any]] = {}
    for stage, value in values:
        found.setdefault(stage.kind, {})[stage.name] = value
    return found


@dataclass(frozen=True)
class Method:
    """All that decides a run's result, apart from the instance and the seed."""

    pipeline: str
    stages: tuple[Stage, ...]
    budget: Budget = field(default_factory=Budget)
    reading: Reading = field(default_factory=Reading)
    start: Start | None = None
    config: dict[str, Any] = field(default_factory=dict)  # Resolved, with every default.
    hard_seconds: float | None = None  # Not in the label, because it only guards against hangs.
    name: str = ""  # The user's own label.
    rules: tuple[Stage, ...] = ()  # They belong to the problem, as ``reading`` does.

    @property
    def stretches(self) -> tuple[float, ...]:
        """The limits to which the budget may stretch. They end well before the run is killed."""
        hard = self.hard_seconds or math.inf
        return tuple(
            own for own in STRETCHED_SECONDS if self.budget.is_default and 1.5 * own <= hard
        )

    @property
    def operators(self) -> tuple[Stage, ...]:
        """The operators of each kind that is not the stock one. All improvers have the same."""
        return next((stage.operators for stage in self.stages if stage.operators), ())

    @property
    def plugins(self) -> tuple[Stage, ...]:
        """The stages, the operators that are not the stock ones, and the rules."""
        return (*self.stages, *self.operators, *self.rules)

    @property
    def rule_label(self) -> str:
        """The rules as one text, such as ``fuel+max_stops(limit=5)``."""
        return "+".join(sorted(rule.label for rule in self.rules))

    @property
    def label(self) -> str:
        return self.name or self.configuration

    @property
    def configuration(self) -> str:
        """The stages and settings as one text, which is equal only for equal configurations."""
        stages = [f"start({self.start.name})"] if self.start else []
        stages += [stage.label for stage in self.stages]
        return "+".join(stages) + (f" [{self.settings}]" if self.settings else "")

    @property
    def settings(self) -> str:
        """The given budget and reading settings, such as ``seconds=1, capacity=10``."""
        settings = asdict(self.budget) | asdict(self.reading) | {"rule": self.rule_label or None}
        return _settings({key: value for key, value in settings.items() if value is not None})


def with_rules(instance: Instance, rules: Sequence[Stage]) -> Instance:
    """The instance with these rules beside its own."""
    if rules and isinstance(instance, Rest):
        raise InputError(NO_RULES)
    named = dict(instance.rule or {})
    for stage in rules:
        named[free_name(stage.name, named) if stage.name in named else stage.name] = stage.build()
    return replace(instance, rule=named) if rules else instance


def _settings(values: dict[str, Any]) -> str:
    return ", ".join(
        f"{key}={plain(value) if isinstance(value, float) else value}"
        for key, value in values.items()
    )
