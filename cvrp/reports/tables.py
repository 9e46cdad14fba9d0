"""A comparison's tables as text, and as CSV, Markdown and LaTeX. Names stay text in each."""

import csv
import io
import re
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from cvrp.files.results_table import spreadsheet_cell
from cvrp.files.text import write_whole
from cvrp.reports.comparison import Comparison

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
NO_BEST_KNOWN = "* No best known: the gap is to the best of these runs."


class Table(NamedTuple):
    """Formatted cells. ``best`` holds the row and column of each that should stand out."""

    header: list[str]
    rows: list[list[str]]
    best: frozenset[tuple[int, int]] = frozenset()


def number(value: float, digits: int = 2) -> str:
    return "-" if pd.isna(value) else f"{round(value, digits) + 0.0:.{digits}f}"


def ranking(comparison: Comparison) -> Table:
    mark = "*" if comparison.selection.without_best_known else ""
    header = ["method", "runs", f"gap %{mark}", "95% CI", "best", "spread", "vehicles", "time s"]
    rows = [
        [
            row.Index,
            str(row.runs),
            number(row.mean_gap),
            "-" if pd.isna(row.ci_high) else f"±{number(row.ci_high - row.mean_gap)}",
            number(row.best_gap),
            number(row.seed_spread),
            number(row.vehicles, 1),
            number(row.time, 3 if row.time < 1 else 1),
            str(row.wins),
            number(row.mean_rank, 1),
            str(row.failed),
        ]
        for row in comparison.summary.itertuples()
    ]
    header += ["wins", "rank", "failed"]
    if not comparison.proven.empty:
        header.append("proven gap %")
        for row, gap in zip(rows, comparison.summary.proven_gap, strict=True):
            row.append(number(gap))
    return Table(header, rows)


def pairwise(comparison: Comparison) -> Table:
    rows = [
        [p.ahead, p.behind, number(p.difference), f"{p.adjusted:.2g}", "yes" if p.holds else "no"]
        for p in comparison.pairs
    ]
    return Table(["ahead", "behind", "by, points of gap", "adjusted p", "holds"], rows)


def per_instance(comparison: Comparison) -> Table:
    gaps, marked = comparison.gaps, set(comparison.selection.without_best_known)
    names = [*(f"{name}*" if name in marked else name for name in gaps.index), "mean"]
    values = [*gaps.to_numpy(), gaps.mean().to_numpy()]
    rows = [[name, *map(number, row)] for name, row in zip(names, values, strict=True)]
    best = {
        (r, c + 1) for r, row in enumerate(values) for c in range(len(row)) if row[c] == row.min()
    }
    return Table(["instance", *gaps.columns], rows, frozenset(best))


def proven(comparison: Comparison) -> Table:
    bounds, gaps = _bounds(comparison), comparison.proven
    rows = [[name, f"{bounds[name]:.8g}", *map(number, row)] for name, row in gaps.iterrows()]
    optimal = {(r, c + 2) for r, c in zip(*(gaps == 0).to_numpy().nonzero(), strict=True)}
    return Table(["instance", "lower bound", *gaps.columns], rows, frozenset(optimal))


def operators(comparison: Comparison) -> Table:
    rows = [
        [
            row.method,
            f"{row.kind} {row.operator}",
            number(row.trials, 0),
            number(row.accepted_percent, 1),
            number(row.bests, 1),
        ]
        for row in comparison.operators.reset_index().itertuples()
    ]
    return Table(["method", "operator", "trials", "accepted %", "new bests"], rows)


def _bounds(comparison: Comparison) -> pd.Series:
    return comparison.selection.good.groupby("instance").best_bound.max()


def write_tables(comparison: Comparison, folder: Path) -> None:
    marked, table = comparison.selection.without_best_known, per_instance(comparison)
    against = ["best run" if name in marked else "best known" for name in comparison.gaps.index]
    write_whole(folder / "summary.csv", _csv(comparison.summary))
    write_whole(folder / "per_instance.csv", _csv(comparison.gaps.assign(gap_to=against)))
    note = NO_BEST_KNOWN if marked else ""
    write_whole(folder / "per_instance.md", markdown(table, note))
    write_whole(folder / "per_instance.tex", latex(table, note))
    if comparison.proven.empty:
        (folder / "proven_gaps.csv").unlink(missing_ok=True)
    else:
        gaps = comparison.proven.assign(lower_bound=_bounds(comparison))
        write_whole(folder / "proven_gaps.csv", _csv(gaps))
    if comparison.operators.empty:
        (folder / "operators.csv").unlink(missing_ok=True)
    else:
        write_whole(folder / "operators.csv", _csv(comparison.operators))


def _csv(frame: pd.DataFrame) -> str:
    frame, text = frame.round(6).reset_index().astype(object), io.StringIO()
    rows = [frame.columns, *frame.where(frame.notna(), None).to_numpy()]
    csv.writer(text, lineterminator="\n").writerows(map(spreadsheet_cell, row) for row in rows)
    return text.getvalue()


def markdown(table: Table, note: str) -> str:
    def text(cell: str) -> str:
        cell = " ".join(cell.split()).replace("&", "&amp;").replace("<", "&lt;")
        return re.sub(r"([\\`*_\[\]|$~])", r"\\\1", cell)

    rule = ["---", *["--:"] * (len(table.header) - 1)]
    rows = [
        [f"**{text(cell)}**" if (r, c) in table.best else text(cell) for c, cell in enumerate(row)]
        for r, row in enumerate(table.rows)
    ]
    lines = [f"| {' | '.join(row)} |\n" for row in [map(text, table.header), rule, *rows]]
    return "".join(lines) + (f"\n{text(note)}\n" if note else "")


def latex(table: Table, note: str) -> str:
    def line(row: list[str], r: int) -> str:
        cells = ["".join(_LATEX.get(char, char) for char in " ".join(c.split())) for c in row]
        bold = [rf"\textbf{{{c}}}" if (r, k) in table.best else c for k, c in enumerate(cells)]
        return " & ".join(bold) + r" \\"

    *body, mean = (line(row, r) for r, row in enumerate(table.rows))
    columns = len(table.header)
    lines = [r"% Mean gap in percent. Needs \usepackage{booktabs}."]
    lines += [rf"\begin{{tabular}}{{l{'r' * (columns - 1)}}}", r"\toprule", line(table.header, -1)]
    lines += [r"\midrule", *body, r"\midrule", mean, r"\bottomrule"]
    lines += [rf"\multicolumn{{{columns}}}{{l}}{{\footnotesize {note}}}"] if note else []
    return "\n".join([*lines, r"\end{tabular}", ""])
