"""Saving a user's ``Instance`` objects as files, for worker processes, resuming and the report."""

import dataclasses
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from cvrp.errors import InputError
from cvrp.formats.npz.snapshot import content_hash, format_snapshot, stored_fields
from cvrp.formats.text import write_whole
from cvrp.instances.generated.built_in import RECIPES
from cvrp.instances.loading import load
from cvrp.instances.public.catalog import listings
from cvrp.instances.public.download import local_copy
from cvrp.instances.reading import Reading
from cvrp.instances.sources import Source
from cvrp.model.instance import Instance
from cvrp.pipeline.method import Stage
from cvrp.runs.layout import instances_folder
from cvrp.scripting.plugin_objects import pack


def as_sources(instances: Sequence[Instance], output: Path) -> list[Source]:
    """Keep each instance in the output folder. Those that share a name are numbered."""
    counts, numbers, sources = Counter(own.name for own in instances), Counter[str](), []
    for instance in instances:
        if counts[name := instance.name] > 1:
            instance = dataclasses.replace(instance, name=f"{name}-{numbers[name]}")
            numbers[name] += 1
        sources.append(_original(instance) or _stored(instance, output))
    return sources


def _original(instance: Instance) -> Source | None:
    """The public or built-in instance that equals this one, whose best known cost then applies."""
    name = instance.name
    if name in RECIPES or name in listings():
        source = Source(name, None if name in RECIPES else local_copy(listings()[name]))
        with suppress(InputError):
            if (source.path or name in RECIPES) and _hash(load(source, Reading())[0]) == _hash(
                instance
            ):
                return source
    return None


def _stored(instance: Instance, output: Path) -> Source:
    stem = re.sub(r"[^\w-]+", "_", instance.name)[:60]
    path = instances_folder(output) / f"{stem}-{_hash(instance)[:12]}.npz"
    try:
        write_whole(path, format_snapshot(instance))
    except OSError as error:
        raise InputError(f"cannot write to output={output}: {error.strerror}") from error
    rules = (Stage("rule", name, given=pack(own)) for name, own in (instance.rule or {}).items())
    return Source(instance.name, path, rules=tuple(rules))


def _hash(instance: Instance) -> str:
    return content_hash(stored_fields(instance))
