"""A user's plugin and ``Instance`` objects, pickled or saved for workers and for resuming."""

import dataclasses
import functools
import io
import pkgutil
import re
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import cloudpickle

from cvrp.compiled import fingerprint
from cvrp.compiled.bytecode import in_development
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
from cvrp.pipeline.packed import Packed
from cvrp.pipeline.parameters import own_fields
from cvrp.registry import parameter_fields, takes_operators
from cvrp.runs.layout import instances_folder
from cvrp.runs.plugin_hashes import input_hashes

# Before version 3, cloudpickle copies these markers, and a dataclass then arrives without fields.
_MARKERS = {
    id(getattr(dataclasses, name)): f"dataclasses:{name}"
    for name in ("MISSING", "_FIELD", "_FIELD_CLASSVAR", "_FIELD_INITVAR")
}


class _Pickler(cloudpickle.CloudPickler):
    def reducer_override(self, value: Any) -> Any:
        if id(value) in _MARKERS:
            return pkgutil.resolve_name, (_MARKERS[id(value)],)
        if type(value) is functools.cached_property:  # Before Python 3.12 it holds a lock.
            return functools.cached_property, (value.func,), {"attrname": value.attrname}
        return super().reducer_override(value)


def pack(plugin: Any) -> Packed:
    """Pickle and hash an object or class.

    If that fails, the result carries the reason as its fault.
    """
    kind = plugin if isinstance(plugin, type) else type(plugin)
    try:
        with _by_value(kind.__module__):
            _Pickler(file := io.BytesIO()).dump(plugin)
        files = () if isinstance(plugin, type) else input_hashes(plugin)
        code = " ".join([fingerprint(plugin), *files])
        return Packed(
            name=kind.__name__,
            content=file.getvalue(),
            code=code,
            parameters=_plain_fields(plugin),
            takes_operators=takes_operators(plugin),
            own_fields=own_fields(plugin),
            original=plugin,
        )
    except Exception as error:
        fault = f"it cannot be sent to a worker process: {type(error).__name__}: {error}"
        return Packed(kind.__name__, takes_operators=takes_operators(kind), fault=fault)


@contextmanager
def _by_value(name: str) -> Iterator[None]:
    """A context in which the user's module ``name`` is pickled with its code.

    Otherwise a worker would import the module from disk, which may differ from what is in memory.
    """
    package, module = name.partition(".")[0], sys.modules.get(name)
    is_users = not package.startswith("cvrp") and package not in sys.stdlib_module_names
    is_new = name not in cloudpickle.cloudpickle.list_registry_pickle_by_value()
    if module is None or not (is_users and is_new and in_development(package)):
        yield
        return
    cloudpickle.register_pickle_by_value(module)
    try:
        yield
    finally:
        cloudpickle.unregister_pickle_by_value(module)


def _plain_fields(plugin: Any) -> dict[str, Any]:
    values = {field.name: getattr(plugin, field.name, None) for field in parameter_fields(plugin)}
    return {name: value for name, value in values.items() if isinstance(value, int | float | str)}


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
