"""Storing the source of the user's own plugins in the output folder, for ``repeat``."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from cvrp.formats.text import write_whole
from cvrp.pipeline.candidate import Candidate
from cvrp.pipeline.method import Stage
from cvrp.pipeline.packed import Packed
from cvrp.registry import BrokenPluginError, load_plugin
from cvrp.runs.jobs import Job
from cvrp.runs.own_code import own_plugins, source_path
from cvrp.runs.storage.standalone import standalone_module

_PICKLED = '''\
"""The source of this plugin was not available, so it is pickled. That needs the same Python."""

import pickle
from pathlib import Path

plugin = pickle.loads(Path(__file__).with_suffix(".pickle").read_bytes())
'''


def own_code_of(jobs: Sequence[Job]) -> list[Stage]:
    """The plugins whose files the records of these jobs will name."""
    distinct = {(id(job.method), id(job.source.rules)): job for job in jobs}.values()
    found = (own_plugins(job.method.plugins, job.source.rules) for job in distinct)
    return [stage for own in found for stage in own.values()]


def store_sources(stages: Iterable[Stage], output: Path, warn: Callable[[str], None]) -> None:
    """Write the files of these plugins, unless they exist."""
    for name, stage in {source_path(own): own for own in stages}.items():
        if not (path := output / name).exists():
            try:
                for ending, content in _files(stage).items():
                    write_whole(path.with_name(path.stem + ending), content)
            except (OSError, LookupError) as error:
                warn(f"the source of {stage} cannot be stored, so `repeat` will lack it: {error}")


def _files(stage: Stage) -> dict[str, str | bytes]:
    """A plugin's files by their endings, with the module last. A broken plugin has none."""
    if isinstance(given := stage.given, Candidate):
        return {".py": given.source.encode(errors="replace")}
    if not isinstance(given, Packed):
        try:
            return standalone_module(load_plugin(stage.kind, stage.name))
        except BrokenPluginError:
            return {}
    try:
        return {} if given.fault else standalone_module(given.original)
    except LookupError:
        return {".pickle": given.content, ".py": _PICKLED}
