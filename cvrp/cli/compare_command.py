"""The ``compare`` command, which prints the ranking and verdict and writes the report."""

import sys
from pathlib import Path

from cvrp.cli.arguments import split_words
from cvrp.cli.console import print_table
from cvrp.cli.filters import filters_of, split_rule_fields
from cvrp.comparison import tables
from cvrp.comparison.runs import Runs, from_folder, from_mlflow
from cvrp.comparison.selection import FILTERS
from cvrp.config.sweep import default_experiment, default_uri, refuse_experiment_id
from cvrp.errors import InputError
from cvrp.runs.tracking.mlflow_store import embedded_uri, without_password
from cvrp.runs.tracking.sqlite_store import update_stores
from cvrp.scripting.comparing import Comparison

# With more pairs of methods, their tests are shown only in the report.
_MOST_PAIRS = 15


def main(words: list[str]) -> int:
    """Run the command with its ``key=value`` words, and return the exit status."""
    keys = ["output", "charts", "baseline", "tracking.uri", "tracking.experiment", *FILTERS]
    ruled, words = split_rule_fields(words)
    options = split_words(words, keys)
    output = Path(options.get("output", "runs")).expanduser()
    update_stores(output, options.get("tracking.uri") or default_uri())
    runs = _read(output, options)
    comparison = Comparison(runs, filters_of(options, ruled, runs), output, options.get("baseline"))
    comparison._write(options.get("charts"))

    figures = comparison._figures
    ranking, pairs = tables.ranking(figures), tables.pairwise(figures)
    print_table(ranking.header, ranking.rows, numeric=ranking.header[1:])
    if 1 < len(pairs.rows) <= _MOST_PAIRS and any(pair.holds for pair in figures.pairs):
        print()
        print_table(pairs.header, pairs.rows, numeric=pairs.header[2:])
    print("", *figures.conclusion, "", *comparison.notes, sep="\n")
    print(f"\nReport: {comparison.report}")
    if "charts" in options:
        print(f"Charts: {output / 'charts'}")
    optional = {"operators.csv": figures.operators, "proven_gaps.csv": figures.proven}
    written = ", ".join(name for name, table in optional.items() if not table.empty)
    others = f"{written} and " if written else ""
    print(f"Tables: {output / 'summary.csv'}; beside it {others}per_instance.csv, .md and .tex")
    print(f"For a paper: pdflatex paper.tex, in {output}")
    return 0


def _read(output: Path, options: dict[str, str]) -> Runs:
    """Read the runs from the first source that applies.

    The order is ``tracking.uri=``, an ``output=`` that holds runs, ``MLFLOW_TRACKING_URI``, and
    the output folder.
    """
    uri, experiment = options.get("tracking.uri"), options.get("tracking.experiment")
    if uri:
        return from_mlflow(uri, experiment or _default_experiment())
    held = (output / ("mlflow.db" if experiment else "results.csv")).is_file()
    if (uri := default_uri()) and not (held and "output" in options):
        try:
            name = experiment or _default_experiment()
            runs = from_mlflow(uri, name)
        except InputError as error:
            if not held:
                raise
            print(f"warning: {error}; reading {output} instead", file=sys.stderr)
        else:
            print(f"Experiment '{name}' at MLFLOW_TRACKING_URI={without_password(uri)}\n")
            return runs
    elif uri:
        print(f"Runs in {output}; without output=, MLFLOW_TRACKING_URI is read\n")
    if not experiment:
        return from_folder(output)
    if not held:
        raise InputError(f"there are no tracked runs in {output}; set output= or tracking.uri=")
    return from_mlflow(embedded_uri(output), experiment)


def _default_experiment() -> str:
    refuse_experiment_id()
    return default_experiment()
