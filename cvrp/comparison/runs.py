"""Stored runs as one table, from an output folder or from an MLflow experiment."""

import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from cvrp.comparison.names import split_settings
from cvrp.comparison.operators import operator_counts
from cvrp.config.nodes import plugin_nodes
from cvrp.errors import InputError
from cvrp.formats.results.notes import notes_in_text
from cvrp.formats.results.table import PendingRows, ResultsTable, may_replace, read_frame
from cvrp.formats.vrplib.solution import read_solution
from cvrp.instances.reading import SETTINGS
from cvrp.registry import ALL_KINDS
from cvrp.runs.plugin_hashes import OBJECT
from cvrp.runs.storage.output_folder import read_record
from cvrp.runs.tracking.fields import AIMS, CURVE, STAGES, safe_key
from cvrp.runs.tracking.mlflow_store import brief, open_client, without_password
from cvrp.runs.tracking.sqlite_store import update_stores

# Each curve takes one request to MLflow, so larger experiments are read without curves.
_MOST_CURVES = 2000
_SCORES = ("cost", "vehicles", "time", "gap", "lower_bound", "reported_time")
# In ``Runs.table``, the column ``unserved`` holds the setting of that name.
_RENAMED = {"unserved": "left_out"}


class Runs(NamedTuple):
    """Stored runs.

    Attributes
    ----------
    table
        A row for each run, with the columns of ``results.csv`` and those of ``_details``.
        ``label`` is the stored method name. ``method`` is the same, plus a suffix in brackets
        where different methods share a label.
    routes
        Reads the routes of a row, and raises ``InputError`` if they cannot be read.
    """

    table: pd.DataFrame
    routes: Callable[[Any], list[list[int]]]


def _details(config: dict[str, Any], **fields: Any) -> dict[str, Any]:
    """The columns that ``results.csv`` lacks: the reading settings, ``fields`` and defaults.

    ``stages`` lists the name and cost of each stage, and ``curve`` the seconds and cost of each
    new best solution. ``sources`` maps each plugin to the hash of its source, and ``operators``
    holds the counts of each operator. ``rule`` tells rules apart by their fields and their code.
    ``aims`` has the counts that rank above the cost.
    """
    if config.get("now") is None:  # Only the rest of a day depends on its start.
        config = config | {"start": None}
    settings = {key: "default" if config.get(key) is None else str(config[key]) for key in SETTINGS}
    settings["capacity"] = settings["capacity"].removesuffix(".0")  # A run stores it as typed.
    unknown = {"sha256": "", "path": "", "stages": [], "curve": [], "sources": {}, "started": 0.0}
    known = unknown | {"operators": {}, "aims": {}} | settings | fields
    return known | {"rule": known.get("rule") or "default"}


def _sources(names: list[tuple[str, str]], code: str, method: str) -> dict[str, str]:
    """Map each plugin to the hash of its source.

    ``code`` joins the hashes with ``-``, in the order of ``names``. A further hash, of the objects
    and files that the method was given, is stored under the key ``method``.
    """
    plugins = [f"{kind} {name}" for kind, name in names if name not in ("", "none")]
    hashes = zip([*plugins, method], filter(None, code.split("-")), strict=False)
    return {plugin: own for plugin, own in hashes if own != OBJECT}


def _tell_labels_apart(table: pd.DataFrame) -> pd.DataFrame:
    """Add the settings or the origin to ``method`` where different methods share a label."""
    origin = table.origin.fillna("")
    configuration = table.configuration.fillna(table.method)
    variant = origin.mask(
        origin == "", configuration.map(lambda c: ", ".join(split_settings(c)[1]))
    )
    shared = (variant.groupby(table.method).transform("nunique") > 1) & (variant != "")
    method = table.method.mask(shared, table.method + " [" + variant + "]")
    return table.assign(
        label=table.method, method=method, origin=origin, configuration=configuration
    )


def _own_source(label: str, configuration: str) -> str:
    """The key in ``sources`` for the hash of the objects and files that a method was given."""
    settings = split_settings(configuration)[1] if label != configuration else []
    return f"method {label}" + f" [{', '.join(settings)}]" * bool(settings)


def _rule_in(configuration: str) -> str:
    settings = dict(own.partition("=")[::2] for own in split_settings(configuration)[1])
    return settings.get("rule", "")


def from_folder(output: Path) -> Runs:
    """Read the runs of an output folder. Raises ``InputError`` if it has none."""
    update_stores(output)
    with suppress(OSError):  # The folder need not be writable.
        if PendingRows(output).path.exists():
            ResultsTable(output).flush()
    table, details = read_frame(output), []
    for key, configuration in zip(
        table.key.fillna(""), table.configuration.fillna(""), strict=True
    ):
        if (record := read_record(output, key)) is None:
            details.append(_details({}, rule=_rule_in(configuration)))
            continue
        stages = [(s["name"], s["cost"]) for s in record.stages if s["cost"] is not None]
        fields = {
            name: getattr(record, name) for name in ("sha256", "path", "curve", "rule", "aims")
        }
        plugins = [(plugin.kind, plugin.name) for plugin, _ in plugin_nodes(record.config)]
        fields["sources"] = _sources(
            plugins, record.code, _own_source(record.method, record.configuration)
        )
        recorded = (item for stage in record.stages for item in stage["records"].items())
        fields["operators"] = operator_counts(recorded)
        details.append(_details(record.config, started=record.started, stages=stages, **fields))
    if table.empty:
        raise InputError(f"there are no runs in {output / 'results.csv'}")
    known = pd.DataFrame(details)
    for name in ("sha256", "path"):  # Use the row's value if the record is missing.
        known[name] = known[name].mask(known[name] == "", table.pop(name).fillna(""))
    table = _tell_labels_apart(pd.concat([table.rename(columns=_RENAMED), known], axis=1))
    return Runs(table, lambda row: read_solution(output / str(row.solution)).routes)


def from_mlflow(uri: str, experiment: str) -> Runs:
    """Read the runs of an MLflow experiment. Raises ``InputError`` if none can be read."""
    try:
        client = open_client(uri)
        found = client.get_experiment_by_name(experiment)
        runs = _latest_runs(client, found.experiment_id) if found else []
        rows = [_row(client, run, with_curve=len(runs) <= _MOST_CURVES) for run in runs]
    except Exception as error:
        raise InputError(
            f"cannot read MLflow at {without_password(uri)}: {brief(error)}"
        ) from error
    if not rows:
        raise InputError(f"MLflow's experiment '{experiment}' has no runs of cvrp's")

    def routes(row: Any) -> list[list[int]]:
        with tempfile.TemporaryDirectory() as folder:
            try:
                path = client.download_artifacts(row.run_id, "solution.sol", folder)
            except Exception as error:
                raise InputError(brief(error)) from error
            return read_solution(Path(path)).routes

    return Runs(
        _tell_labels_apart(pd.DataFrame(rows).astype(dict.fromkeys(_SCORES, "float64"))), routes
    )


def _latest_runs(client: Any, experiment_id: str) -> list[Any]:
    """One MLflow run for each run key. Of repeats, the one that ``results.csv`` would keep."""
    latest, token = dict[str, Any](), None
    while True:
        page = client.search_runs([experiment_id], order_by=["start_time ASC"], page_token=token)
        for run in page:
            tags = run.data.tags
            if "key" in tags and "method" in run.data.params:
                earlier = latest.get(tags["key"], run).data.tags
                if may_replace(tags.get("status"), earlier.get("status")):
                    latest[tags["key"]] = run
        if not (token := page.token):
            return list(latest.values())


def _row(client: Any, run: Any, with_curve: bool) -> dict[str, Any]:
    """An MLflow run as a row of ``Runs.table``."""
    params, metrics, tags = run.data.params, run.data.metrics, run.data.tags
    # On a server, runs of formats 1 to 3 have the plain name of each kind.
    plugins = {kind: params.get(safe_key(kind), params.get(kind, "")) for kind in ALL_KINDS}
    names = [(kind, name) for kind, listed in plugins.items() for name in listed.split(",")]
    costs = [(name, metrics.get(f"{STAGES}{kind}.{name}.cost")) for kind, name in names]
    prefixes = [f"{STAGES}{kind}.{name}." for kind, name in names]
    recorded = [
        (key.removeprefix(prefix), value)
        for prefix in prefixes
        for key, value in metrics.items()
        if key.startswith(prefix)
    ]
    points = client.get_metric_history(run.info.run_id, CURVE) if with_curve else []
    return _details(
        params,
        **{name: params.get(name) for name in ("instance", "pipeline", "method", "seed")},
        **{name: metrics.get(name) for name in _SCORES},
        left_out=metrics.get("unserved"),
        aims={key.removeprefix(AIMS): own for key, own in metrics.items() if key.startswith(AIMS)},
        rule=tags.get("rule"),
        status=tags.get("status"),
        note=tags.get("note"),
        note_kinds=tags.get("note_kinds") or " ".join(notes_in_text(tags.get("note", ""))),
        error=tags.get("error"),
        run_id=run.info.run_id,
        sha256=tags.get("instance_sha256", ""),
        sources=_sources(
            names,
            tags.get("code", ""),
            _own_source(params["method"], tags.get("configuration", "")),
        ),
        configuration=tags.get("configuration", params["method"]),
        origin=tags.get("origin", ""),
        operators=operator_counts(recorded),
        started=run.info.start_time / 1000,
        stages=[(name, cost) for name, cost in costs if cost is not None],
        curve=sorted((point.step / 1000, point.value) for point in points),
    )
