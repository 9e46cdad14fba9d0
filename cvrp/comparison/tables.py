"""The tables of a comparison, and writing them into the output folder."""

import csv
import io
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from cvrp.comparison import paper_formats
from cvrp.comparison.figures import Figures
from cvrp.comparison.paper import paper_table
from cvrp.comparison.verdict import leaders, losses
from cvrp.comparison.wording import number
from cvrp.formats.results.cells import spreadsheet_cell
from cvrp.formats.text import write_whole
from cvrp.notation.numbers import format_column


class Table(NamedTuple):
    """A table of formatted cells.

    ``best`` has the (row, column) of each cell to highlight. The last ``footer`` rows sum up the
    others, and the first ``text_columns`` columns hold names, not numbers.
    """

    header: list[str]
    rows: list[list[str]]
    best: frozenset[tuple[int, int]] = frozenset()
    footer: int = 0
    text_columns: int = 1


def _mean_times(summary: pd.DataFrame) -> list[str]:
    """Each method's mean seconds per run. A time that was not measured here is marked."""
    digits = 3 if summary.time.min() < 1 else 1
    return [
        number(time, digits) if pd.isna(reported) else f"reported {reported:.4g}"
        for time, reported in zip(summary.time, summary.reported_time, strict=True)
    ]


def ranking(figures: Figures) -> Table:
    """A row for each method, best first."""
    header = ["method", "runs", "gap %", "95% CI", "best", "spread", "vehicles", "time s"]
    summary = figures.summary
    rows = [
        [
            row.label,
            str(row.runs),
            number(row.mean_gap),
            "-" if pd.isna(row.ci_high) else f"±{number(row.ci_high - row.mean_gap)}",
            number(row.best_gap),
            number(row.seed_spread),
            number(row.vehicles, 1),
            time,
            str(row.wins),
            number(row.mean_rank, 1),
            str(row.failed),
        ]
        for row, time in zip(summary.itertuples(), _mean_times(summary), strict=True)
    ]
    header += ["wins", "rank", "failed"]
    optional = {}
    if summary.over_budget.any():
        optional["over budget"] = summary.over_budget.map(str)
    if not figures.proven.empty:
        optional["proven gap %"] = summary.proven_gap.map(number)
    for name, cells in optional.items():
        header.append(name)
        for row, cell in zip(rows, cells, strict=True):
            row.append(cell)
    return Table(header, rows)


def pairwise(figures: Figures) -> Table:
    """The significance test of each pair of methods."""
    rows = [
        [
            *map(figures.name, p[:2]),
            number(p.difference),
            f"{p.adjusted:.2g}",
            "yes" if p.holds else "no",
        ]
        for p in figures.pairs
    ]
    header = ["method", "against", "gap lower by", "adjusted p", "significant"]
    return Table(header, rows, text_columns=2)


def lost_instances(figures: Figures) -> Table:
    """The instances on which the leading method is beaten, the largest loss first."""
    first = leaders(figures.gaps)
    leader = figures.name(first[0]) if len(first) == 1 else "the leaders"
    rows = [
        [name, figures.name(winner), *map(number, (best, own, difference))]
        for name, own, winner, best, difference in losses(figures.gaps).itertuples()
    ]
    header = ["instance", "best method", "its gap %", f"gap % of {leader}", "difference"]
    return Table(header, rows, text_columns=2)


def per_instance(figures: Figures) -> Table:
    """Each method's gap on each instance, with the means. Unequal times are shown below those."""
    gaps, marked = figures.gaps, set(figures.selection.without_best_known)
    names = [*(f"{name}*" if name in marked else name for name in gaps.index), "mean"]
    values = [*gaps.to_numpy(), gaps.mean().round(6).to_numpy()]
    rows = [[name, *map(number, row)] for name, row in zip(names, values, strict=True)]
    best = {
        (r, c + 1) for r, row in enumerate(values) for c in range(len(row)) if row[c] == row.min()
    }
    if figures.time_warning:
        summary = figures.summary.loc[gaps.columns]
        rows.append(["mean time, s", *_mean_times(summary)])
        if summary.over_budget.any():
            rows.append(["runs over budget", *map(str, summary.over_budget)])
    header = ["instance", *map(figures.name, gaps)]
    return Table(header, rows, frozenset(best), footer=len(rows) - len(gaps))


def proven(figures: Figures) -> Table:
    """Each method's proven gap on each instance that has a lower bound."""
    bounds, gaps = _bounds(figures), figures.proven
    shown = zip(format_column(bounds[gaps.index].tolist()), gaps.iterrows(), strict=True)
    rows = [[name, bound, *map(number, row)] for bound, (name, row) in shown]
    optimal = {(r, c + 2) for r, c in zip(*(gaps == 0).to_numpy().nonzero(), strict=True)}
    return Table(["instance", "lower bound", *map(figures.name, gaps)], rows, frozenset(optimal))


def operators(figures: Figures) -> Table:
    """The mean counts of each method's operators."""
    rows = [
        [
            figures.name(row.method),
            f"{row.kind} {row.operator}",
            number(row.trials, 0),
            number(row.accepted_percent, 1),
            number(row.bests, 1),
        ]
        for row in figures.operators.reset_index().itertuples()
    ]
    return Table(["method", "operator", "trials", "accepted %", "new bests"], rows, text_columns=2)


def legend(figures: Figures) -> Table:
    """The full configuration behind each short name."""
    methods = figures.selection.tried.drop_duplicates("method", keep="last").set_index("method")
    meanings = methods.configuration.mask(methods.origin != "", methods.origin + ", not run here")
    rows = [[figures.name(method), meanings[method]] for method in figures.summary.index]
    return Table(["method", "stands for"], rows, text_columns=2)


def _bounds(figures: Figures) -> pd.Series:
    return figures.selection.good.groupby("instance").best_bound.max()


def exported_summary(figures: Figures) -> pd.DataFrame:
    """The content of ``summary.csv``. A CSV file has no footnotes, so the warning is a column."""
    return figures.summary.round(6).reset_index().assign(time_warning=figures.time_warning or None)


def write_tables(figures: Figures, folder: Path) -> None:
    """Write every table into ``folder``, and delete the files of tables that are now empty."""
    marked = figures.selection.without_best_known
    against = ["best run" if name in marked else "best known" for name in figures.gaps.index]
    frames = {
        "per_instance.csv": figures.gaps.assign(gap_to=against),
        "proven_gaps.csv": figures.proven.assign(
            lower_bound=_bounds(figures)[figures.proven.index]
        ),
        "operators.csv": figures.operators,
    }
    for name, frame in frames.items():
        if frame.empty:
            (folder / name).unlink(missing_ok=True)
        else:
            write_whole(folder / name, _csv(frame.round(6).reset_index()))
    write_whole(folder / "summary.csv", _csv(exported_summary(figures)))
    table = paper_table(figures)
    write_whole(folder / "per_instance.md", paper_formats.markdown(table))
    write_whole(folder / "per_instance.tex", paper_formats.latex(table))
    document = folder / "paper.tex"
    if not document.exists():  # A file of this name may be the user's own.
        write_whole(document, paper_formats.DOCUMENT)


def _csv(frame: pd.DataFrame) -> str:
    frame, text = frame.astype(object), io.StringIO()
    rows = [frame.columns, *frame.where(frame.notna(), None).to_numpy()]
    csv.writer(text, lineterminator="\n").writerows(map(spreadsheet_cell, row) for row in rows)
    return text.getvalue()
