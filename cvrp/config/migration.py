"""Bringing the config of a stored run, or of a tuned pipeline, to the present parameters."""

import warnings
from itertools import product
from typing import Any

from cvrp.config.nodes import node_at, plugin_nodes
from cvrp.config.plugin_source import PLUGIN
from cvrp.pipeline.method import Stage

_AUTO, _SISR = Stage("improver", "auto"), Stage("improver", "sisr")
_STRINGS = Stage("ruin", "strings")
# Stored configs may give `sisr` these fields of its ruin. They applied unless both had this value.
_UNUSED = {"removed": 10, "longest_string": 10}
# Parameters that `auto` and `sisr` no longer have, with their defaults. 0 switched each off.
_DELETED = {"focus": 0.45, "far_route": 0.3, "load_bonus": 0.4}


def migrate(config: dict[str, Any]) -> bool:
    """Change a config in place, and return whether that changes the label of its method."""
    return _drop_deleted(config) | _move_to_ruin(config)


def _drop_deleted(config: dict[str, Any]) -> bool:
    was_set = False
    for stage, (name, default) in product((_AUTO, _SISR), _DELETED.items()):
        value = node_at(config, stage).pop(name, default)
        was_set |= value != default
        if value not in (default, 0):
            warnings.warn(f"{stage.name} no longer has {name}, so it is ignored", stacklevel=2)
    return was_set


def _move_to_ruin(config: dict[str, Any]) -> bool:
    sisr = node_at(config, _SISR)
    fields = {name: sisr.pop(name, unused) for name, unused in _UNUSED.items()}
    ruins = [stage for stage, _ in plugin_nodes(config, ["ruin"])] or [_STRINGS]
    if fields == _UNUSED or PLUGIN not in sisr or _STRINGS not in ruins:
        return False
    strings = node_at(config, _STRINGS) | {PLUGIN: _STRINGS.name} | fields
    config["ruin"] = (config.get("ruin") or {}) | {_STRINGS.name: strings}
    return True
