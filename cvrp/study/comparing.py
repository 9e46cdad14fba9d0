"""``cvrp.compare``: the ranking, the verdict and the report of the stored runs."""

import os
from collections.abc import Iterable, Mapping
from html import escape
from pathlib import Path

import pandas as pd

from cvrp.errors import InputError, require_choice, unknown
from cvrp.files.text import write_whole
from cvrp.pictures.maps import Png, route_map
from cvrp.reports import page, tables
from cvrp.reports.best_routes import best_runs, caption
from cvrp.reports.chart_files import FORMATS, write_charts
from cvrp.reports.figures import figures_of
from cvrp.reports.runs import Runs, from_folder
from cvrp.reports.selection import FILTERS, select
from cvrp.reports.stored_instances import find_instance


class Comparison:
    """Which method is better, and whether that holds. A notebook displays it.

    Get one from :func:`compare`.

    Attributes
    ----------
    summary
        ``summary.csv`` as a DataFrame: a row for each method, the best first.
    verdict
        What the runs show, in plain sentences.
    notes
        What to know when reading it, such as what was left out.
    report
        The path of ``report.html``.
    """

    def __init__(self, runs: Runs, filters: Mapping[str, str], output: Path) -> None:
        self._runs, self._output = runs, output
        self._figures = figures = figures_of(select(runs.table, filters))
        self.summary: pd.DataFrame = figures.summary.round(6).reset_index()
        self.verdict: str = " ".join(figures.verdict)
        self.notes: list[str] = [page.method_note(figures), *page.caveats(figures)]
        self.report: Path = output / "report.html"

    def plot(self, instance: str | None = None, method: str | None = None) -> bytes:
        """The best routes on an instance as a PNG, which a notebook shows.

        By default these are of the first instance, and of the method that solved it best.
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
        return Png(route_map(found.instance, self._runs.routes(row), title))

    def _write(self, charts: str | None) -> None:
        if charts is not None:
            require_choice("format for charts", charts, FORMATS)
            write_charts(self._figures, self._output / "charts", charts)
        tables.write_tables(self._figures, self._output)
        write_whole(self.report, page.render(self._figures, self._runs, self._output))

    def __repr__(self) -> str:
        ranking = tables.ranking(self._figures)
        table = pd.DataFrame(ranking.rows, columns=ranking.header).to_string(index=False)
        return "\n".join([table, "", *self._figures.verdict, "", *self.notes])

    def _repr_html_(self) -> str:
        ranking = tables.ranking(self._figures)
        table = pd.DataFrame(ranking.rows, columns=ranking.header).to_html(index=False, border=0)
        headline, *rest = map(escape, self._figures.verdict)
        notes = "<br>".join(map(escape, [*self.notes, f"The whole report is {self.report}."]))
        return (
            f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{headline}</b> {" ".join(rest)}</p>'
            f"{table}<p><small>{notes}</small></p></div>"
        )


def compare(
    output: str | os.PathLike[str] = "runs",
    *,
    charts: str | None = None,
    **filters: str | float | Iterable[str],
) -> Comparison:
    """Rank the methods of an output folder, and write its report and tables.

    Parameters
    ----------
    charts
        ``pdf`` or ``svg``, to save each chart under ``OUTPUT/charts`` too.
    filters
        ``method``, ``pipeline`` and ``instance`` keep only some runs, by names, globs or a list.
        The options of :func:`read` choose among runs with different settings.
    """
    for key in filters.keys() - FILTERS:
        raise unknown("argument", key, FILTERS)
    folder = Path(output).expanduser()
    texts = {key: _as_typed(value) for key, value in filters.items()}
    comparison = Comparison(from_folder(folder), texts, folder)
    comparison._write(charts)
    return comparison


def _as_typed(value: object) -> str:
    if isinstance(value, Iterable) and not isinstance(value, str):
        return ",".join(map(str, value))
    return str(value)
