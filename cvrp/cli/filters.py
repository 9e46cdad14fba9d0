"""The words by which ``compare`` and ``export`` choose among stored runs."""

from collections.abc import Mapping, Sequence

from cvrp.cli.arguments import split_rules
from cvrp.comparison.runs import Runs
from cvrp.comparison.selection import FILTERS, rule_filter
from cvrp.config.overrides import matching
from cvrp.pipeline.method import Method


def split_rule_fields(words: Sequence[str]) -> tuple[Method | None, list[str]]:
    """Like ``split_rules``, but a ``rule=`` without fields stays among the words.

    It is then a pattern, and may name a rule that is not installed.
    """
    sets_fields = any(word.startswith("rule.") and "=" in word for word in words)
    return split_rules(words) if sets_fields else (None, list(words))


def filters_of(options: Mapping[str, str], ruled: Method | None, runs: Runs) -> dict[str, str]:
    """The options that choose runs, with Hydra's ``pipeline=glob(...)`` expanded."""
    filters = {key: text for key, text in options.items() if key in FILTERS}
    if (text := filters.get("pipeline", "")).startswith("glob("):
        stored = runs.table.pipeline.dropna().unique()
        filters["pipeline"] = ",".join(matching("pipeline", text, stored))
    return filters | ({"rule": rule_filter(runs.table, ruled)} if ruled else {})
