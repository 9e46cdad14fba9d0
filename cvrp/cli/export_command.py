"""``export``: write the best stored routes and costs of a batch as arrays."""

import sys
from pathlib import Path

import numpy as np

from cvrp.cli.arguments import split_paths
from cvrp.cli.filters import filters_of, split_rule_fields
from cvrp.comparison.runs import from_folder
from cvrp.comparison.selection import FILTERS
from cvrp.errors import InputError
from cvrp.formats.npz.archives import format_archive
from cvrp.formats.text import write_whole
from cvrp.instances.sources import find_sources
from cvrp.scripting.tours import best_tours


def main(words: list[str]) -> int:
    ruled, words = split_rule_fields(words)
    paths, options = split_paths(words, ["output", *FILTERS], 1)
    if not (paths and paths[0].lower().endswith(".npz") and "instance" in options):
        raise InputError("export takes a .npz file and instances: export tours.npz instance=my.npz")
    path, sources = Path(paths[0]).expanduser(), find_sources(options.pop("instance"))
    if path.resolve() in {file.resolve() for file in {own.path for own in sources} if file}:
        raise InputError(f"{path} holds the instances; name another file for their routes")
    runs = from_folder(Path(options.get("output", "runs")).expanduser())
    arrays, warning = best_tours(runs, sources, filters_of(options, ruled, runs))
    write_whole(path, format_archive(arrays))
    costs = arrays["costs"][~np.isnan(arrays["costs"])]
    print(f"Wrote {path}: the routes of {len(costs):,} instances, of mean cost {costs.mean():.6g}")
    if warning:
        print(f"warning: {warning}", file=sys.stderr)
    return int(bool(warning))
