"""``cvrp.compare``, which ranks the methods of stored runs and writes their report."""

import os
from collections.abc import Iterable, Mapping
from html import escape
from pathlib import Path
from typing import Any

import pandas as pd

from cvrp.comparison import tables
from cvrp.comparison.best_routes import best_runs, caption
from cvrp.comparison.charts.files import FORMATS, write_charts
from cvrp.comparison.figures import figures_of
from cvrp.comparison.html import page
from cvrp.comparison.notes import caveats, method_note
from cvrp.comparison.runs import Runs, from_folder
from cvrp.comparison.selection import FILTERS, rule_filter, select
from cvrp.comparison.stored_instances import find_instance
from cvrp.errors import InputError, require_choice, unknown
from cvrp.formats.text import write_whole
from cvrp.plan.pictures.maps import Png, route_map
from cvrp.replanning.day import solution_in
from cvrp.scripting.sweeping import method_under


class Comparison:
    """The ranking of the methods in an output folder, with its verdict.

    :func:`compare` returns a ``Comparison``; do not construct one yourself. Printing it, or
    displaying it in a notebook, shows the ranking, the verdict and the notes.

    Attributes
    ----------
    summary : pandas.DataFrame
        The content of ``summary.csv``: a row for each method, the lowest mean gap first.
    verdict : str
        The conclusion in sentences: which method has the lowest mean gap, whether its lead is
        significant, where it loses, and whether the methods took unequal time.
    notes : list of str
        Any filters, how significance was tested, what all methods share, and which runs were
        left out.
    report : pathlib.Path
        The path of ``report.html``.
    """

    def __init__(
        self, runs: Runs, filters: Mapping[str, str], output: Path, baseline: str | None = None
    ) -> None:
        self._runs, self._output = runs, output
        self._figures = figures = figures_of(select(runs.table, filters), baseline)
        self.summary: pd.DataFrame = tables.exported_summary(figures)
        self.verdict: str = " ".join(figures.conclusion)
        notes = (figures.selection.filtered, method_note(figures), *caveats(figures))
        self.notes: list[str] = [note for note in notes if note]
        self.report: Path = output / "report.html"

    def plot(self, instance: str | None = None, method: str | None = None) -> bytes:
        """Draw the best routes that a method found on an instance.

        Parameters
        ----------
        instance
            The name of a compared instance. The default is the first.
        method
            A method's stored label or short name. The default is the method with the cheapest
            run on that instance.

        Returns
        -------
        bytes
            A PNG image, which a notebook displays.

        Raises
        ------
        InputError
            If a name is unknown, the method has no stored routes on the instance, or the
            instance's file has moved or changed.
        """
        rows, names = best_runs(self._figures), self._figures.names.short
        instance = self._figures.gaps.index[0] if instance is None else instance
        require_choice("instance", instance, list(self._figures.gaps.index))
        if method is not None:
            require_choice("method", method, {*names, *names.values()})
            rows = rows[(rows.method == method) | (rows.method.map(names) == method)]
        if (row := next(rows[rows.instance == instance].itertuples(), None)) is None:
            raise InputError(f"there are no routes of {method or 'any method'} on {instance}")
        if (found := find_instance(row, self._output)) is None:
            raise InputError(f"the file of {instance} has moved or changed")
        title = f"{instance}: {caption(row)}\n{names[row.method]}"
        return Png(route_map(solution_in(found.instance, self._runs.routes(row)), title))

    def _write(self, charts: str | None) -> None:
        """Write the report and the tables, and the chart files if ``charts`` names a format."""
        if charts is not None:
            require_choice("format for charts", charts, FORMATS)
            write_charts(self._figures, self._output / "charts", charts)
        tables.write_tables(self._figures, self._output)
        write_whole(self.report, page.render(self._figures, self._runs, self._output))

    def __repr__(self) -> str:
        ranking = tables.ranking(self._figures)
        table = pd.DataFrame(ranking.rows, columns=ranking.header).to_string(index=False)
        return "\n".join([table, "", *self._figures.conclusion, "", *self.notes])

    def _repr_html_(self) -> str:
        ranking = tables.ranking(self._figures)
        table = pd.DataFrame(ranking.rows, columns=ranking.header).to_html(index=False, border=0)
        headline, *rest = map(escape, self._figures.conclusion)
        notes = "<br>".join(map(escape, [*self.notes, f"The whole report is {self.report}."]))
        return (
            f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{headline}</b> {" ".join(rest)}</p>'
            f"{table}<p><small>{notes}</small></p></div>"
        )


def compare(
    output: str | os.PathLike[str] = "runs",
    *,
    charts: str | None = None,
    baseline: str | None = None,
    **filters: Any,
) -> Comparison:
    """Rank the methods of an output folder, and write the report and tables into it.

    Methods are ranked by their mean gap on the instances that all of them solved. The files are
    ``report.html``, ``summary.csv`` and ``per_instance.csv``, ``.md`` and ``.tex``, ``paper.tex``,
    and where they apply ``proven_gaps.csv`` and ``operators.csv``.

    Parameters
    ----------
    output
        The folder in which :func:`sweep` or the command line stored the runs.
    charts
        ``"pdf"`` or ``"svg"``, to also save each chart as a file in ``output/charts``.
    baseline
        A method's label, short name or pipeline. Only this method is then tested against each
        other one, and the correction counts only those tests. Choose it before you see the results.
    **filters
        ``method``, ``pipeline`` and ``instance`` keep only the runs that match a name, a glob or
        a list of them. An option of :func:`read`, such as ``rounding="exact"``, keeps the runs
        with that setting. ``rule`` is a name, or what :func:`sweep` was given, with any
        ``parameters``. If the remaining runs differ in such settings, the largest group of
        equal settings is compared.

    Returns
    -------
    Comparison
        The ranking, the verdict and the path of the report.

    Raises
    ------
    InputError
        If the folder has no successful runs, a filter is unknown or matches no run, or
        ``charts`` is another format.
    """
    runs = from_folder(folder := Path(output).expanduser())
    comparison = Comparison(runs, filter_texts(filters, runs), folder, baseline)
    comparison._write(charts)
    return comparison


def filter_texts(filters: Mapping[str, Any], runs: Runs) -> dict[str, str]:
    """The filters of a Python call, as the command line takes them."""
    given = dict(filters)
    rule, parameters = given.get("rule", []), given.pop("parameters", None)
    for key in given.keys() - FILTERS:
        raise unknown("argument", key, FILTERS)
    listed = rule if type(rule) in (list, tuple, set) else [rule]
    if parameters or not all(isinstance(own, str) for own in listed):
        given["rule"] = rule_filter(runs.table, method_under(rule, parameters))
    return {key: _as_typed(value) for key, value in given.items()}


def _as_typed(value: object) -> str:
    """A filter's value as the command line takes it, with commas between the items of a list."""
    if isinstance(value, Iterable) and not isinstance(value, str):
        return ",".join(map(str, value))
    return str(value)
