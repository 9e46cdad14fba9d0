"""``compare``: which method is better, by how much, and whether that is real."""

from pathlib import Path

from cvrp.cli.arguments import split_words
from cvrp.cli.console import print_table
from cvrp.errors import InputError
from cvrp.files.text import write_whole
from cvrp.reports import page, tables
from cvrp.reports.comparison import compare
from cvrp.reports.runs import Runs, from_folder, from_mlflow
from cvrp.reports.selection import FILTERS, select
from cvrp.runner.mlflow_store import embedded_uri

_MOST_PAIRS = 15


def main(words: list[str]) -> int:
    options = split_words(words, ["output", "tracking.uri", "tracking.experiment", *FILTERS])
    output = Path(options.get("output", "runs")).expanduser()
    runs = _read(output, options.get("tracking.uri"), options.get("tracking.experiment"))
    comparison = compare(select(runs.table, {k: v for k, v in options.items() if k in FILTERS}))

    ranking, pairs = tables.ranking(comparison), tables.pairwise(comparison)
    print_table(ranking.header, ranking.rows, numeric=ranking.header[1:])
    if 1 < len(pairs.rows) <= _MOST_PAIRS and any(pair.holds for pair in comparison.pairs):
        print()
        print_table(pairs.header, pairs.rows, numeric=pairs.header[2:])
    print(
        "",
        *comparison.verdict,
        "",
        page.method_note(comparison),
        *page.caveats(comparison),
        sep="\n",
    )
    tables.write_tables(comparison, output)
    write_whole(output / "report.html", page.render(comparison, runs))
    print(f"\nReport: {output / 'report.html'}")
    proven = "" if comparison.proven.empty else "proven_gaps.csv and "
    print(f"Tables: {output / 'summary.csv'}; beside it {proven}per_instance.csv, .md and .tex")
    return 0


def _read(output: Path, uri: str | None, experiment: str | None) -> Runs:
    if uri is None and experiment is None:
        return from_folder(output)
    if uri is None and not (output / "mlflow.db").is_file():
        raise InputError(f"there are no tracked runs in {output}; set output= or tracking.uri=")
    return from_mlflow(uri or embedded_uri(output), experiment or "cvrp")
