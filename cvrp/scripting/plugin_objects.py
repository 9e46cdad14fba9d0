"""Pickling and hashing a user's plugin objects, for worker processes and for resuming."""

import dataclasses
import functools
import io
import pkgutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import cloudpickle

from cvrp.compiled import fingerprint
from cvrp.compiled.bytecode import in_development
from cvrp.pipeline.packed import Packed
from cvrp.pipeline.parameters import own_fields
from cvrp.registry import takes_operators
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
    fields = dataclasses.fields(plugin) if dataclasses.is_dataclass(plugin) else ()
    values = {field.name: getattr(plugin, field.name, None) for field in fields if field.init}
    return {name: value for name, value in values.items() if isinstance(value, int | float | str)}
