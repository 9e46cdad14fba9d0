"""``report.html``: one file that needs no network."""

from html import escape
from pathlib import Path

from cvrp.files.results_table import REPORTED
from cvrp.pictures.embedding import single_page
from cvrp.pictures.maps import COLOURS
from cvrp.reports import tables
from cvrp.reports.best_routes import GRID, best_routes
from cvrp.reports.charts import charts
from cvrp.reports.figures import Figures
from cvrp.reports.runs import Runs


def caveats(figures: Figures) -> list[str]:
    selection = figures.selection
    notes = tables.shared_settings(figures)
    if lacking := len(selection.without_best_known):
        every = lacking == len(figures.gaps)
        which = "" if every else f" for {lacking} of the {len(figures.gaps)} instances"
        notes.append(f"No best known{which}: the gap there is to the best of these runs.")
    if bounded := len(figures.proven):
        notes.append(
            "The proven gap is the most that a method is above the optimum, by the lower bounds "
            f"stored for {bounded} of the {len(figures.gaps)} instances."
        )
    return notes + selection.notes


def method_note(figures: Figures) -> str:
    note = "Seeds are averaged first. Wilcoxon tests over instances, with Holm's correction, at 5%."
    friedman = figures.friedman
    return note if friedman is None else f"{note} Friedman's test of the ranks: p = {friedman:.2g}."


def render(figures: Figures, runs: Runs, output: Path) -> str:
    from plotly.offline import get_plotlyjs

    gaps = figures.gaps
    data = {
        "charts": charts(figures),
        "methods": [figures.name(method) for method in gaps],
        "reported": [origin == REPORTED for origin in figures.summary.origin[gaps.columns]],
        "instances": best_routes(figures, runs, output),
        "colours": COLOURS,
        "grid": GRID,
    }
    headline, *rest = figures.verdict
    counts = (gaps.shape[1], len(gaps), len(figures.selection.good))
    return single_page(
        Path(__file__).with_suffix(".html"),
        data,
        scope="Methods: {:,} · Instances: {:,} · Runs: {:,}".format(*counts),
        headline=escape(headline),
        verdict=escape(" ".join(rest)),
        method_note=escape(method_note(figures)),
        caveats="".join(f"<li>{escape(note)}</li>" for note in caveats(figures)),
        ranking=_table("ranking", tables.ranking(figures), text_columns=1),
        legend=_table("legend", tables.legend(figures), text_columns=2),
        marked=escape(tables.NO_BEST_KNOWN) * bool(figures.selection.without_best_known),
        pairs=_table("pairs", tables.pairwise(figures), text_columns=2),
        instances=_table("instances", tables.per_instance(figures), 1, footer=True),
        proven=_table("proven", tables.proven(figures), text_columns=1),
        proven_hidden=" hidden" * figures.proven.empty,
        operators=_table("operators", tables.operators(figures), text_columns=2),
        operators_hidden=" hidden" * figures.operators.empty,
        plotly=get_plotlyjs(),
    )


def _table(name: str, table: tables.Table, text_columns: int, footer: bool = False) -> str:
    def kind(r: int, c: int) -> str:
        return "text" if c < text_columns else "best" if (r, c) in table.best else ""

    head = "".join(
        f'<th class="{kind(-1, c)}"><button>{escape(cell)}</button></th>'
        for c, cell in enumerate(table.header)
    )
    rows = [
        "<tr>"
        + "".join(f'<td class="{kind(r, c)}">{escape(cell)}</td>' for c, cell in enumerate(row))
        + "</tr>"
        for r, row in enumerate(table.rows)
    ]
    foot = f"<tfoot>{rows.pop()}</tfoot>" if footer else ""
    body = f"<tbody>{''.join(rows)}</tbody>"
    return f'<table id="{name}"><thead><tr>{head}</tr></thead>{body}{foot}</table>'
