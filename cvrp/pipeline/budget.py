"""The budget of a run: its limits on time and iterations, and its threads."""

from dataclasses import dataclass

from cvrp.errors import require_positive, require_whole

DEFAULT_SECONDS = 3.0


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

    def time_limit(self, customers: int) -> float | None:
        """The seconds allowed for an instance, or None under an iteration budget alone."""
        if (self.seconds, self.per_customer, self.iterations) == (None, None, None):
            return DEFAULT_SECONDS
        scaled = None if self.per_customer is None else self.per_customer * customers
        return min((limit for limit in (self.seconds, scaled) if limit is not None), default=None)

    def overrun(self, customers: int, seconds: float) -> str:
        """A note for a run that took over 5% and 0.1 s longer than it was given."""
        limit = self.time_limit(customers)
        if limit is None or seconds <= 1.05 * limit + 0.1:
            return ""
        return f"ran over the budget: {seconds:.3g} s of {limit:.3g} s"
