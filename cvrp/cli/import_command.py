"""``import``: store results from elsewhere, for ``compare``."""

import shlex
import sys
from collections import Counter
from pathlib import Path

from cvrp.cli.arguments import split_paths, split_rules
from cvrp.cli.console import print_some, print_table
from cvrp.config.arguments import destination_from
from cvrp.config.interpolation import as_typed
from cvrp.config.sweep import TRACKING_KEYS
from cvrp.errors import InputError, require_choice
from cvrp.formats.results.table import REPORTED
from cvrp.importing.instance_names import Problem
from cvrp.importing.rules import Rules
from cvrp.importing.storing import read_results, store
from cvrp.instances.reading import SETTINGS, Reading
from cvrp.instances.sources import find_sources
from cvrp.runs.coordination.progress import Progress


def main(words: list[str]) -> int:
    keys = ["output", "method", "instance", "run_code", *TRACKING_KEYS, *SETTINGS]
    ruled, words = split_rules(words)
    paths, options = split_paths(words, keys, 1)
    if not paths:
        raise InputError(
            "import takes a table of costs or a folder of .sol files: import paper.csv"
        )
    tracking = {key.partition(".")[2]: options[key] for key in TRACKING_KEYS if key in options}
    flags = {key: as_typed(tracking[key]) for key in ("enabled", "send_data") if key in tracking}
    destination = destination_from(options.get("output", "runs"), tracking | flags)
    reading = Reading.from_text({key: options[key] for key in SETTINGS if key in options})
    sources = find_sources(options["instance"]) if "instance" in options else []
    path = Path(paths[0]).expanduser()
    problem = Problem(reading, None if ruled is None else Rules.of_method(ruled))
    require_choice("run_code", runs_code := options.get("run_code", "false"), ("true", "false"))
    method, output = options.get("method"), destination.output
    found = read_results(path, method, sources, problem, output, runs_code == "true")
    store(found, destination, Progress([], shown=False))

    records = [run.record for run in found.runs]
    counts = Counter((record.method, record.origin) for record in records)
    good = Counter(record.method for record in records if record.status == "ok")
    rows = [
        [method, str(count), "reported costs, without routes"]
        if origin == REPORTED
        else [method, str(count), f"checked routes, {good[method]} feasible"]
        for (method, origin), count in counts.items()
    ]
    print_table(["method", "results", "stored as"], rows, numeric=["results"])
    print(flush=True)
    print_some([f"{path}: {remark}" for remark in found.remarks], sys.stderr)
    print_some([f"warning: {doubt}" for doubt in found.doubts], sys.stderr)
    print_some([f"error: {fault}" for fault in found.faults], sys.stderr)
    folder = [f"output={output}"] * (output != Path("runs"))
    print(f"Compare: {shlex.join(['python', '-m', 'cvrp', 'compare', *folder])}")
    return int(bool(found.faults))
