"""Costs, running times and lists of faults, as messages show them."""

from collections.abc import Sequence


def plain(number: float) -> int | float:
    """The number as an ``int`` if it is whole, and otherwise as a ``float``."""
    return int(number) if float(number).is_integer() else float(number)


def format_cost(cost: float) -> str:
    """A cost to two decimals, or as a whole number."""
    if abs(cost) < 1:
        return f"{cost:.3g}"
    return f"{cost:.0f}" if float(cost).is_integer() else f"{cost:.2f}"


def format_column(costs: Sequence[float | None]) -> list[str]:
    """Costs with the same number of decimals, so that their digits line up."""
    known = [cost for cost in costs if cost is not None]
    decimals = max(
        (len(format_cost(c).partition("e")[0].partition(".")[2]) for c in known), default=0
    )
    if any("e" in format_cost(cost) for cost in known):
        return ["-" if cost is None else f"{cost:.2e}" for cost in costs]
    return ["-" if cost is None else f"{cost:.{decimals}f}" for cost in costs]


def format_clock(seconds: float) -> str:
    """Such as ``1:02:03``."""
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{rest:02}"


def first_few(faults: Sequence[str]) -> str:
    """Join the first faults into one line."""
    more = f" (and {len(faults) - 3} more)" if len(faults) > 3 else ""
    return "; ".join(faults[:3]) + more
