"""The table that papers print: each instance's best known cost, and each method's figures."""

from typing import NamedTuple

import pandas as pd

from cvrp.comparison.figures import Figures
from cvrp.comparison.notes import shared_settings
from cvrp.comparison.wording import counted, number
from cvrp.formats.results.table import REPORTED

COLUMNS = ("best", "mean", "gap %", "time s")
NO_BEST_KNOWN = "An instance marked * has no best known, so its gap is to the best of these runs."
WORSE, BETTER = "†", "‡"
_REPORTED_NOTE = "Reported costs are taken from a table, and were not run or checked here."


class Cell(NamedTuple):
    text: str = ""
    is_best: bool = False


class Row(NamedTuple):
    """``cells`` has the cells of ``COLUMNS`` for each method."""

    name: str
    best_known: str
    cells: list[list[Cell]]


class PaperTable(NamedTuple):
    """A row for each instance, the rows that sum them up, and the notes below the table."""

    methods: list[str]
    rows: list[Row]
    footer: list[Row]
    notes: list[str]


def paper_table(figures: Figures) -> PaperTable:
    """The methods stand in the order of their mean gaps, but a baseline comes first."""
    good, marked = figures.selection.good, set(figures.selection.without_best_known)
    lead = figures.baseline or figures.gaps.columns[0]
    methods = [lead, *(method for method in figures.gaps.columns if method != lead)]
    runs = good.assign(time=good.time.fillna(good.reported_time)).groupby(["instance", "method"])
    best, mean, time = (
        values.unstack().loc[figures.gaps.index, methods].astype(float)
        for values in (runs.cost.min(), runs.cost.mean(), runs.time.mean())
    )
    gaps, known = figures.gaps[methods], good.groupby("instance").reference.first()
    digits, time_digits = 0 if (good.cost % 1 == 0).all() else 2, 3 if time.min().min() < 1 else 1
    rows = []
    for name in gaps.index:
        columns = [
            _cells(best.loc[name], digits),
            _cells(mean.loc[name], digits or 1),
            _cells(gaps.loc[name], 2, bold=False),
            _cells(time.loc[name], time_digits, bold=False),
        ]
        shown, cost = (f"{name}*", "-") if name in marked else (name, number(known[name], digits))
        rows.append(Row(shown, cost, [list(own) for own in zip(*columns, strict=True)]))
    footer = _footer(figures, lead, gaps, _cells(time.mean(), time_digits, bold=False))
    return PaperTable([*map(figures.name, methods)], rows, footer, _notes(figures, lead))


def _cells(values: pd.Series, digits: int, bold: bool = True) -> list[Cell]:
    is_least = (values - values.min()).abs() <= 1e-9 * max(1.0, abs(values.min()))
    bold = bold and len(values) > 1
    return [Cell(number(v, digits), bold and own) for v, own in zip(values, is_least, strict=True)]


def _footer(figures: Figures, lead: str, gaps: pd.DataFrame, times: list[Cell]) -> list[Row]:
    """The mean gaps with their marks, the p-values, and any runs over the budget."""
    tests = {
        pair.behind if pair.ahead == lead else pair.ahead: pair
        for pair in figures.pairs
        if lead in pair[:2]
    }
    means, p_values = [], []
    for method, gap, time in zip(gaps.columns, _cells(gaps.mean().round(6), 2), times, strict=True):
        pair = tests.get(method)
        mark = (WORSE if pair.ahead == lead else BETTER) if pair and pair.holds else ""
        means.append([Cell(), Cell(), gap._replace(text=gap.text + mark), time])
        p_values.append([Cell(), Cell(), Cell(f"{pair.adjusted:.2g}" if pair else ""), Cell()])
    rows = [Row("mean", "", means), *[Row("adjusted p", "", p_values)] * bool(tests)]
    if (late := figures.summary.over_budget[gaps.columns]).any():
        rows.append(Row("over budget", "", [[Cell()] * 3 + [Cell(str(count))] for count in late]))
    return rows


def _notes(figures: Figures, lead: str) -> list[str]:
    good = figures.selection.good
    counts = good.groupby(["instance", "method"]).size()
    seeds = f"{counts.min()}" + f" to {counts.max()}" * int(counts.max() > counts.min())
    notes = [
        f"Best and mean are costs over {seeds} run{'s' * int(counts.max() > 1)}, and gap % is the "
        "mean's gap to the best known. The lowest values are bold."
    ]
    if figures.pairs:
        notes.append(
            f"A method is significantly worse ({WORSE}) or better ({BETTER}) than "
            f"{figures.name(lead)} if a paired Wilcoxon test over the instances gives p < 0.05 "
            f"after Holm's correction for {counted(len(figures.pairs), 'test')}."
        )
    notes += [
        *filter(None, [figures.selection.filtered, figures.time_warning]),
        *shared_settings(figures),
    ]
    notes += [NO_BEST_KNOWN] * bool(figures.selection.without_best_known)
    return notes + [_REPORTED_NOTE] * (REPORTED in set(good.origin))
