"""Bringing the config of a stored run, or of a tuned pipeline, to the present parameters."""

from typing import Any

from cvrp.config.nodes import node_at, plugin_nodes
from cvrp.config.plugin_source import PLUGIN
from cvrp.pipeline.method import Stage

_SISR, _STRINGS = Stage("improver", "sisr"), Stage("ruin", "strings")
# Stored configs may give `sisr` these fields of its ruin. They applied unless both had this value.
_UNUSED = {"removed": 10, "longest_string": 10}


def migrate(config: dict[str, Any]) -> bool:
    """Change a config in place, and return whether that changes the label of its method."""
    sisr = node_at(config, _SISR)
    fields = {name: sisr.pop(name, unused) for name, unused in _UNUSED.items()}
    ruins = [stage for stage, _ in plugin_nodes(config, ["ruin"])] or [_STRINGS]
    if fields == _UNUSED or PLUGIN not in sisr or _STRINGS not in ruins:
        return False
    strings = node_at(config, _STRINGS) | {PLUGIN: _STRINGS.name} | fields
    config["ruin"] = (config.get("ruin") or {}) | {_STRINGS.name: strings}
    return True
