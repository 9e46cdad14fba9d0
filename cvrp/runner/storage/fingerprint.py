"""A hash of the code behind a method, so that an edited plugin never serves a stale result."""

import hashlib
import re
import sys
import sysconfig
from functools import cache
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path

from cvrp.pipeline.method import Method
from cvrp.pipeline.registry import BrokenPluginError, load_plugin, provider

_IMPORT = re.compile(rb"(?m)^[ \t]*(?:from|import)[ \t]+([A-Za-z_]\w*)")
_LIBRARIES = [Path(sysconfig.get_path(name)).resolve() for name in ("purelib", "platlib")]


def code_fingerprint(method: Method) -> str:
    return "-".join(_plugin_fingerprint(stage.kind, stage.name) for stage in method.stages)


@cache
def _plugin_fingerprint(kind: str, name: str) -> str:
    """Covers the plugin's whole package, and the packages it imports that may be in development.

    Those are the ones named ``cvrp_*`` and all that do not lie among the installed libraries.
    Of the libraries that the plugin names in ``pip_packages``, it covers the versions.
    """
    try:
        plugin = load_plugin(kind, name)
    except BrokenPluginError:
        return "broken"
    waiting = [plugin.__module__.partition(".")[0]]
    digest, seen = hashlib.sha256(provider(kind, name).encode()), {"cvrp", *waiting}
    named = getattr(plugin, "pip_packages", ())
    for package in sorted(map(str, named)) if isinstance(named, tuple | list | set) else [named]:
        digest.update(f"{package} {_version(str(package))}".encode())
    while waiting:
        source = _source(waiting.pop())
        digest.update(source)
        imported = {match.decode() for match in _IMPORT.findall(source)}
        waiting += filter(_in_development, sorted(imported - seen - sys.stdlib_module_names))
        seen |= imported
    return digest.hexdigest()[:16]


def _version(package: str) -> str:
    try:
        return metadata.version(package)
    except (metadata.PackageNotFoundError, ValueError):
        return "missing"


def _locations(package: str) -> list[Path]:
    try:
        spec = find_spec(package)
    except (ImportError, ValueError):
        return []
    places = (spec.submodule_search_locations or [spec.origin or ""]) if spec else []
    return [Path(place).resolve() for place in places if place]


def _in_development(package: str) -> bool:
    installed = (p.is_relative_to(folder) for p in _locations(package) for folder in _LIBRARIES)
    return package.startswith("cvrp_") or not any(installed)


def _source(package: str) -> bytes:
    found = (sorted(p.rglob("*.py")) if p.is_dir() else [p] for p in _locations(package))
    return b"\n".join(file.read_bytes() for files in found for file in files if file.is_file())
