"""Write the reference pages that are made from the code. A test fails while one is out of date.

python -m tools.reference
"""

import inspect
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from cvrp.cli.help import COMMANDS
from cvrp.cli.keys import KEYS
from cvrp.cli.list_command import as_typed
from cvrp.config.composer import Composer
from cvrp.config.draft import Draft
from cvrp.config.folders import CONF, config_files, description
from cvrp.pipeline.method import Stage
from cvrp.pipeline.parameters import defaults
from cvrp.registry import ALL_KINDS, load_plugin, plugin_names, provider

FOLDER = CONF.parent / "docs" / "reference"
NOTICE = "<!-- Written by tools/reference.py. Change the code, then run `make docs`. -->"


def pages() -> dict[Path, str]:
    """The text of each generated page, by its path."""
    parts = {
        ("commands", "Commands"): _commands(),
        ("keys", "Keys"): _keys(),
        ("pipelines", "Pipelines and experiments"): [*_pipelines(), *_experiments()],
        ("plugins", "Built-in plugins"): _plugins(),
    }
    return {
        FOLDER / f"{name}.md": "\n\n".join([f"# {title}", NOTICE, *own]) + "\n"
        for (name, title), own in parts.items()
    }


def _commands() -> list[str]:
    parts = ["Without a command, the [keys](keys.md) on the command line describe runs to do."]
    for name, text in COMMANDS.items():
        parts += [f"## {name}", f"```text\n{text}```"]
    return parts


def _keys() -> list[str]:
    parts = ["A run is described by `key=value` words. With `-m`, a key may have several values."]
    for title, keys in KEYS.items():
        rows = [(f"`{key.name}={key.value}`", key.meaning, key.default) for key in keys]
        parts += [f"## {title}", _table(["key", "meaning", "default"], rows)]
    return parts


def _plugins() -> list[str]:
    parts = []
    for kind in ALL_KINDS:
        parts.append(f"## {kind.title()}s")
        for name in plugin_names(kind):
            if provider(kind, name).startswith("cvrp-lab "):
                parts += _plugin(kind, name)
    return parts


def _built_in(group: str) -> list[str]:
    files = config_files(group).items()
    return [name for name, path in files if path.parents[1] in (CONF, CONF.parent)]


def _pipelines() -> list[str]:
    composer, rows = Composer(), []
    for name in _built_in("pipeline"):
        stages = Draft(composer, {"pipeline": name}).finish().stages
        chain = " → ".join(f"`{stage.name}`" for stage in stages)
        rows.append((f"`{name}`", chain, description("pipeline", name)))
    return ["## Pipelines", _table(["`pipeline=`", "stages", "what it is"], rows)]


def _experiments() -> list[str]:
    rows = [(f"`{name}`", description("experiment", name)) for name in _built_in("experiment")]
    return ["## Experiments", _table(["`experiment=`", "what it runs"], rows)]


def _plugin(kind: str, name: str) -> list[str]:
    plugin = load_plugin(kind, name)
    prefix = Stage(kind, name).key
    meanings: dict[str, str] = {}
    for ancestor in reversed(plugin.__mro__):
        meanings |= _docstring(ancestor)[1]
    rows = []
    for field, value in defaults(plugin).items():
        if field not in meanings:
            raise SystemExit(f"The docstring of {plugin.__name__} does not explain '{field}'.")
        rows.append((f"`{prefix}.{field}`", f"`{as_typed(value)}`", meanings[field]))
    tables = [_table(["key", "default", "meaning"], rows)] if rows else []
    return [f"### {kind}={name}", _docstring(plugin)[0], *tables]


def _docstring(owner: object) -> tuple[str, dict[str, str]]:
    """The prose of a NumPy-style docstring as Markdown, and what it says of each parameter."""
    text = re.sub(r":\w+:`", "`", inspect.getdoc(owner) or "").replace("``", "`")
    prose, _, listed = text.partition("\nParameters\n----------\n")
    meanings: dict[str, str] = {}
    for names, meaning in re.findall(r"^(\S.*)\n((?: +.*\n?)+)", listed, re.MULTILINE):
        meanings |= dict.fromkeys(names.split(", "), " ".join(meaning.split()))
    return prose.strip(), meanings


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    cells = [[cell.replace("|", r"\|") for cell in line] for line in lines]
    return "\n".join(f"| {' | '.join(line)} |" for line in cells)


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8")
