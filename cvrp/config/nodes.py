"""Where the plugins and their parameters stand in a config."""

from collections.abc import Iterable, Mapping
from typing import Any

from cvrp.config.plugin_source import PLUGIN
from cvrp.pipeline.method import Stage
from cvrp.registry import ALL_KINDS, LIST_KINDS

Node = dict[str, Any]


def plugin_nodes(
    config: Mapping[str, Any], kinds: Iterable[str] = ALL_KINDS
) -> list[tuple[Stage, Node]]:
    """Each plugin that the config names, with the node that holds its parameters."""
    found = []
    for kind in kinds:
        group = config.get(kind) or {}
        nodes = group.values() if kind in LIST_KINDS else [group]
        named = [node for node in nodes if isinstance(node, dict) and PLUGIN in node]
        found += [(Stage(kind, node[PLUGIN]), node) for node in named]
    return found


def put_nodes(config: dict[str, Any], kind: str, nodes: Iterable[Node]) -> None:
    """Make these the only plugins of their kind."""
    by_name = {node[PLUGIN]: node for node in nodes}
    if by_name:
        config[kind] = by_name if kind in LIST_KINDS else by_name.popitem()[1]
    else:
        config.pop(kind, None)


def node_at(config: Mapping[str, Any], stage: Stage) -> Node:
    """What the config sets for a plugin, whether or not it names that plugin."""
    group = config.get(stage.kind) or {}
    node = group.get(stage.name) if stage.kind in LIST_KINDS else group
    return node if isinstance(node, dict) else {}
