"""A comparison's tables as text, and as CSV, Markdown and LaTeX. Names stay text in each."""

import csv
import io
import re
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from cvrp.files.results_table import REPORTED, spreadsheet_cell
from cvrp.files.text import write_whole
from cvrp.model.formats import format_column
from cvrp.reports.figures import Figures

_LATEX = {char: "\\" + char for char in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
}
NO_BEST_KNOWN = "An instance marked * has no best known, so its gap is to the best of these runs."
_REPORTED_NOTE = "Reported costs are taken from a table, and were not run or checked here."


class Table(NamedTuple):
    """Formatted cells. ``best`` holds the row and column of each that should stand out."""

    header: list[str]
    rows: list[list[str]]
    best: frozenset[tuple[int, int]] = frozenset()


def number(value: float, digits: int = 2) -> str:
    return "-" if pd.isna(value) else f"{round(value, digits) + 0.0:.{digits}f}"


def ranking(figures: Figures) -> Table:
    header = ["method", "runs", "gap %", "95% CI", "best", "spread", "vehicles", "time s"]
    digits = 3 if figures.summary.time.min() < 1 else 1
    rows = [
        [
            row.label,
            str(row.runs),
            number(row.mean_gap),
            "-" if pd.isna(row.ci_high) else f"±{number(row.ci_high - row.mean_gap)}",
            number(row.best_gap),
            number(row.seed_spread),
            number(row.vehicles, 1),
            number(row.time, digits)
            if pd.isna(row.reported_time)
            else f"reported {row.reported_time:.4g}",
            str(row.wins),
            number(row.mean_rank, 1),
            str(row.failed),
        ]
        for row in figures.summary.itertuples()
    ]
    header += ["wins", "rank", "failed"]
    if not figures.proven.empty:
        header.append("proven gap %")
        for row, gap in zip(rows, figures.summary.proven_gap, strict=True):
            row.append(number(gap))
    return Table(header, rows)


def pairwise(figures: Figures) -> Table:
    rows = [
        [
            *map(figures.name, p[:2]),
            number(p.difference),
            f"{p.adjusted:.2g}",
            "yes" if p.holds else "no",
        ]
        for p in figures.pairs
    ]
    return Table(["ahead", "behind", "by, points of gap", "adjusted p", "holds"], rows)


def per_instance(figures: Figures) -> Table:
    gaps, marked = figures.gaps, set(figures.selection.without_best_known)
    names = [*(f"{name}*" if name in marked else name for name in gaps.index), "mean"]
    values = [*gaps.to_numpy(), gaps.mean().to_numpy()]
    rows = [[name, *map(number, row)] for name, row in zip(names, values, strict=True)]
    best = {
        (r, c + 1) for r, row in enumerate(values) for c in range(len(row)) if row[c] == row.min()
    }
    return Table(["instance", *map(figures.name, gaps)], rows, frozenset(best))


def proven(figures: Figures) -> Table:
    bounds, gaps = _bounds(figures), figures.proven
    shown = zip(format_column(bounds[gaps.index].tolist()), gaps.iterrows(), strict=True)
    rows = [[name, bound, *map(number, row)] for bound, (name, row) in shown]
    optimal = {(r, c + 2) for r, c in zip(*(gaps == 0).to_numpy().nonzero(), strict=True)}
    return Table(["instance", "lower bound", *map(figures.name, gaps)], rows, frozenset(optimal))


def operators(figures: Figures) -> Table:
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
    return Table(["method", "operator", "trials", "accepted %", "new bests"], rows)


def legend(figures: Figures) -> Table:
    """What each name stands for."""
    methods = figures.selection.tried.drop_duplicates("method", keep="last").set_index("method")
    meanings = methods.configuration.mask(methods.origin != "", methods.origin + ", not run here")
    return Table(
        ["method", "stands for"], [[figures.name(m), meanings[m]] for m in figures.summary.index]
    )


def shared_settings(figures: Figures) -> list[str]:
    """A sentence, if the names leave anything out."""
    who = "All methods" if figures.summary.origin.isna().all() else "All methods that ran here"
    return [f"{who} have {', '.join(figures.names.shared)}."] * bool(figures.names.shared)


def _bounds(figures: Figures) -> pd.Series:
    return figures.selection.good.groupby("instance").best_bound.max()


def write_tables(figures: Figures, folder: Path) -> None:
    marked, table = figures.selection.without_best_known, per_instance(figures)
    against = ["best run" if name in marked else "best known" for name in figures.gaps.index]
    write_whole(folder / "summary.csv", _csv(figures.summary))
    write_whole(folder / "per_instance.csv", _csv(figures.gaps.assign(gap_to=against)))
    notes = [*shared_settings(figures), *[NO_BEST_KNOWN] * bool(marked)]
    notes += [_REPORTED_NOTE] * (REPORTED in set(figures.selection.good.origin))
    write_whole(folder / "per_instance.md", markdown(table, notes))
    write_whole(folder / "per_instance.tex", latex(table, notes))
    if figures.proven.empty:
        (folder / "proven_gaps.csv").unlink(missing_ok=True)
    else:
        gaps = figures.proven.assign(lower_bound=_bounds(figures))
        write_whole(folder / "proven_gaps.csv", _csv(gaps))
    if figures.operators.empty:
        (folder / "operators.csv").unlink(missing_ok=True)
    else:
        write_whole(folder / "operators.csv", _csv(figures.operators))


def _csv(frame: pd.DataFrame) -> str:
    frame, text = frame.round(6).reset_index().astype(object), io.StringIO()
    rows = [frame.columns, *frame.where(frame.notna(), None).to_numpy()]
    csv.writer(text, lineterminator="\n").writerows(map(spreadsheet_cell, row) for row in rows)
    return text.getvalue()


def markdown(table: Table, notes: list[str]) -> str:
    def text(cell: str) -> str:
        cell = " ".join(cell.split()).replace("&", "&amp;").replace("<", "&lt;")
        return re.sub(r"([\\`*_\[\]|$~])", r"\\\1", cell)

    rule = ["---", *["--:"] * (len(table.header) - 1)]
    rows = [
        [f"**{text(cell)}**" if (r, c) in table.best else text(cell) for c, cell in enumerate(row)]
        for r, row in enumerate(table.rows)
    ]
    lines = [f"| {' | '.join(row)} |\n" for row in [map(text, table.header), rule, *rows]]
    return "".join(lines) + "".join(f"\n{text(note)}\n" for note in notes)


def latex(table: Table, notes: list[str]) -> str:
    def text(cell: str) -> str:
        return "".join(_LATEX.get(char, char) for char in " ".join(cell.split()))

    def line(row: list[str], r: int) -> str:
        cells = [text(cell) for cell in row]
        bold = [rf"\textbf{{{c}}}" if (r, k) in table.best else c for k, c in enumerate(cells)]
        return " & ".join(bold) + r" \\"

    *body, mean = (line(row, r) for r, row in enumerate(table.rows))
    columns = len(table.header)
    lines = [r"% Mean gap in percent. Needs \usepackage{booktabs}."]
    lines += [rf"\begin{{tabular}}{{l{'r' * (columns - 1)}}}", r"\toprule", line(table.header, -1)]
    lines += [r"\midrule", *body, r"\midrule", mean, r"\bottomrule"]
    lines += [rf"\multicolumn{{{columns}}}{{l}}{{\footnotesize {text(n)}}} \\" for n in notes]
    return "\n".join([*lines, r"\end{tabular}", ""])
