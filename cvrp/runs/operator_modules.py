"""Finding the operator modules in a stage's package whose edits cannot affect that stage."""

import ast
from collections.abc import Iterator, Mapping
from importlib import metadata
from importlib.util import resolve_name

from cvrp.registry import OPERATOR_KINDS, RULE_METHODS

_IMPORTS_BY_NAME = (b"import_module", b"__import__", b"entry_points")


def unused_operator_modules(sources: Mapping[str, bytes], stage_module: str) -> set[str]:
    """The modules of operators and rules that no other module in ``sources`` imports."""
    methods = [f"def {method}(".encode() for method in (*OPERATOR_KINDS.values(), *RULE_METHODS)]
    if not any(method in source for source in sources.values() for method in methods):
        return set()  # This saves reading every package's entry points.
    entries = metadata.entry_points()
    registered = {
        e.module
        for kind in (*OPERATOR_KINDS, "rule")
        for e in entries.select(group=f"cvrp.{kind}s")
    }
    unused = (registered & sources.keys()) - {stage_module}
    used = [name for name in sources if name not in unused]
    for name in used:  # This grows.
        source = sources[name]
        if any(word in source for word in _IMPORTS_BY_NAME):
            return set()
        # Parsing is slow, and a module cannot be imported without its name.
        if any(module.rpartition(".")[2].encode() in source for module in unused):
            try:
                imported = unused.intersection(_imports(name, source))
            except (SyntaxError, ValueError, ImportError):
                return set()
            unused -= imported
            used += imported
    return unused


def _imports(module: str, source: bytes) -> Iterator[str]:
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            yield from (base, *(f"{base}.{alias.name}" for alias in node.names))
