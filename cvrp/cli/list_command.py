"""``list``: what is installed."""

import inspect
from typing import Any

from cvrp.cli.arguments import parse_flags
from cvrp.cli.console import print_table
from cvrp.config.folders import config_files, description
from cvrp.errors import InputError
from cvrp.instances.generated.built_in import SETS
from cvrp.instances.public.catalog import public_sets
from cvrp.pipeline.method import Stage
from cvrp.pipeline.parameters import defaults
from cvrp.registry import ALL_KINDS, BrokenPluginError, load_plugin, plugin_names


def main(words: list[str]) -> int:
    flags = parse_flags(words)
    if flags.overrides:
        raise InputError("list takes no keys, only --config-dir FOLDER")
    for group in ("pipeline", "experiment"):
        names = config_files(group, flags.config_dir)
        about = [(name, description(group, name, flags.config_dir)) for name in names]
        print_table([f"{group}=", ""], about)
        print()
    for kind in ALL_KINDS:
        print_table([f"{kind}=", ""], [(name, _about(kind, name)) for name in plugin_names(kind)])
        print()
    rows = [
        _set_row(name, [recipe.customers for recipe in recipes.values()], "built in")
        for name, recipes in SETS.items()
    ]
    for name, members in public_sets().items():
        rows.append(_set_row(name, [one.customers for one in members], members[0].credit))
    print_table(["instance=", "files", "customers", "by"], rows, numeric=["files", "customers"])
    return 0


def _about(kind: str, name: str) -> str:
    try:
        plugin = load_plugin(kind, name)
    except BrokenPluginError as error:
        return f"BROKEN: {error}"
    prefix = Stage(kind, name).key
    lines = (inspect.getdoc(plugin) or "").splitlines()[:1]
    lines += [f"  {prefix}.{key}={as_typed(value)}" for key, value in defaults(plugin).items()]
    return "\n".join(lines)


def as_typed(value: Any) -> str:
    """A value as it is written on the command line."""
    if value is None:
        return "null"
    return str(value).lower() if isinstance(value, bool) else str(value)


def _set_row(name: str, sizes: list[int], credit: str) -> list[str]:
    return [name, str(len(sizes)), f"{min(sizes):,}-{max(sizes):,}", credit]
