"""A hash of the code behind a method, so that an edited plugin never serves a stale result."""

import hashlib
import re
import sys
import sysconfig
from functools import cache
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path

from cvrp.config.nodes import plugin_nodes
from cvrp.pipeline.method import Method, Stage
from cvrp.pipeline.registry import OPERATOR_KINDS, BrokenPluginError, load_plugin, provider
from cvrp.runner.storage.operator_fingerprint import operator_fingerprint
from cvrp.runner.storage.operator_modules import unused_operator_modules

_IMPORT = re.compile(rb"(?m)^[ \t]*(?:from|import)[ \t]+([A-Za-z_]\w*)")
_LIBRARIES = [Path(sysconfig.get_path(name)).resolve() for name in ("purelib", "platlib")]


def code_fingerprint(method: Method) -> str:
    """A hash for each stage, and then for each operator in the config, stock ones included."""
    chosen = {str(operator): operator for operator in method.operators}
    named = (operator for operator, _ in plugin_nodes(method.config, OPERATOR_KINDS))
    plugins = [*method.stages, *(chosen.get(str(operator), operator) for operator in named)]
    return "-".join(map(_fingerprint, plugins))


def _fingerprint(plugin: Stage) -> str:
    if plugin.kind in OPERATOR_KINDS and plugin.given is not None:
        return _operator_fingerprint(type(plugin.given))
    return _plugin_fingerprint(plugin.kind, plugin.name)


@cache
def _plugin_fingerprint(kind: str, name: str) -> str:
    try:
        plugin = load_plugin(kind, name)
    except BrokenPluginError:
        return "broken"
    if kind in OPERATOR_KINDS:
        return _operator_fingerprint(plugin)
    return _stage_fingerprint(plugin, provider(kind, name))


def _operator_fingerprint(operator: type) -> str:
    @cache
    def follows(package: str) -> bool:
        if package in ("", "cvrp") or package in sys.stdlib_module_names:
            return False
        return package == operator.__module__.partition(".")[0] or _in_development(package)

    return operator_fingerprint(operator, follows)


def _stage_fingerprint(plugin: type, distribution: str) -> str:
    """Covers the plugin's whole package, and the packages it imports that may be in development.

    Those are the ones named ``cvrp_*`` and all that do not lie among the installed libraries.
    Of the libraries that the plugin names in ``pip_packages``, it covers the versions.
    It leaves out the modules of operators that none of this code imports.
    """
    own = plugin.__module__.partition(".")[0]
    waiting, sources = [own], dict[str, dict[str, bytes]]()
    digest = hashlib.sha256(distribution.encode())
    named = getattr(plugin, "pip_packages", ())
    for package in sorted(map(str, named)) if isinstance(named, tuple | list | set) else [named]:
        digest.update(f"{package} {_version(str(package))}".encode())
    seen = {"cvrp", own}
    while waiting:
        package = waiting.pop()
        sources[package] = _modules(package)
        source = b"\n".join(sources[package].values())
        imported = {match.decode() for match in _IMPORT.findall(source)}
        waiting += filter(_in_development, sorted(imported - seen - sys.stdlib_module_names))
        seen |= imported
    modules = {name: text for found in sources.values() for name, text in found.items()}
    unused = unused_operator_modules(modules, plugin.__module__)
    for found in sources.values():
        digest.update(b"\n".join(text for name, text in found.items() if name not in unused))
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


def _modules(package: str) -> dict[str, bytes]:
    """The source of each file, by its dotted name. A package's own is ``NAME.__init__``."""
    modules: dict[str, bytes] = {}
    for place in _locations(package):
        for file in filter(
            Path.is_file, sorted(place.rglob("*.py")) if place.is_dir() else [place]
        ):
            inner = file.relative_to(place).with_suffix("").parts if place.is_dir() else ()
            name = ".".join((package, *inner))
            # A namespace package may have one name in several places.
            modules[f"{name} {len(modules)}" if name in modules else name] = file.read_bytes()
    return modules
