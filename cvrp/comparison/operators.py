"""How often each operator was tried, was accepted and found a new best solution."""

import re
from collections.abc import Iterable
from typing import Any

import pandas as pd

from cvrp.registry import OPERATOR_KINDS

_COUNTS = ["trials", "accepted", "bests"]
_RECORD = re.compile(rf"({'|'.join(OPERATOR_KINDS)})\.(.+)\.({'|'.join(_COUNTS)})")

# counts[kind, name]["trials"] is the number of trials of one operator.
Counts = dict[tuple[str, str], dict[str, float]]


def operator_counts(records: Iterable[tuple[str, Any]]) -> Counts:
    """Sum a run's records of the form ``ruin.NAME.trials`` over its stages."""
    counts: Counts = {}
    for key, value in records:
        if (match := _RECORD.fullmatch(key)) and isinstance(value, int | float):
            own = counts.setdefault((match[1], match[2]), {})
            own[match[3]] = own.get(match[3], 0) + value
    return counts


def operator_summary(runs: pd.DataFrame, methods: Iterable[str]) -> pd.DataFrame:
    """A row for each method and operator, with the means over the runs that have counts."""
    rows = [
        {"method": method, "kind": kind, "operator": name} | own
        for method, counts in zip(runs.method, runs.operators, strict=True)
        for (kind, name), own in counts.items()
    ]
    keys = ["method", "kind", "operator"]
    groups = pd.DataFrame(rows, columns=keys + _COUNTS).groupby(keys)
    means = groups.mean().astype(float)
    summary = means.assign(accepted_percent=100 * means.accepted / means.trials, runs=groups.size())
    ranking, kinds = list(methods), list(OPERATOR_KINDS)
    order = sorted(summary.index, key=lambda key: (ranking.index(key[0]), kinds.index(key[1])))
    return summary.loc[order, ["runs", "trials", "accepted_percent", "bests"]]
