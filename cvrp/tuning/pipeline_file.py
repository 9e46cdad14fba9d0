"""Writing a tuned method as a pipeline file."""

from typing import Any

import yaml

from cvrp.config.interpolation import literal
from cvrp.config.nodes import choice
from cvrp.config.plugin_source import PLUGIN
from cvrp.pipeline.method import Method, by_kind


def format_pipeline(method: Method, description: str) -> str:
    """Every parameter is written out, with the budget for which it was chosen."""
    chosen = by_kind((stage, None) for stage in method.plugins)
    defaults = [{f"override /{kind}": choice(kind, [*names])} for kind, names in chosen.items()]
    content: dict[str, Any] = {"defaults": defaults}
    for key, value in _without_blanks(method.config).items():
        if value is not None:
            content[key] = _escaped(value)
    body = yaml.safe_dump(content, sort_keys=False, allow_unicode=True)
    return f"# @package _global_\n# {' '.join(description.split())}\n{body}"


def _without_blanks(node: dict[str, Any]) -> dict[str, Any]:
    kept = {k: _without_blanks(v) if isinstance(v, dict) else v for k, v in node.items()}
    return {key: value for key, value in kept.items() if key != PLUGIN and value != {}}


def _escaped(value: Any) -> Any:
    """Escape ``${`` in resolved values, so that reading the file does not resolve them again."""
    if isinstance(value, dict):
        return {key: _escaped(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_escaped(item) for item in value]
    return literal(value) if isinstance(value, str) else value
