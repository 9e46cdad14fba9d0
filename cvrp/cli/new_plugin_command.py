"""``new-plugin``: write a package with one working plugin."""

import re
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path
from string import Template

from cvrp.cli.arguments import split_words
from cvrp.config.folders import config_files
from cvrp.errors import InputError, require_choice
from cvrp.formats.text import write_whole
from cvrp.registry import (
    ALL_KINDS,
    KINDS,
    OPERATOR_KINDS,
    STOCK_OPERATORS,
    plugin_names,
    provider,
)

_NAME = re.compile(r"[A-Za-z](?:[A-Za-z0-9_-]{0,38}[A-Za-z0-9])?")
# Hydra reads the first six as values. The last two would give a package our own name.
_RESERVED = {"none", "null", "true", "false", "inf", "nan", "lab", "cvrp"}
_STAGES = {
    "constructor": ["constructor: $name"],
    "clusterer": ["clusterer: $name", "router: nn"],
    "router": ["clusterer: radar_gap", "router: $name"],
    "improver": ["constructor: cw_parallel", "improver: [$name]"],
    "ruin": ["constructor: cw_parallel", "improver: [auto]", "ruin: [$name]"],
    "order": ["constructor: cw_parallel", "improver: [auto]", "order: $name"],
    "repair": ["constructor: cw_parallel", "improver: [auto]", "repair: $name"],
    "rule": ["constructor: cw_parallel", "improver: [auto]", "rule: [$name]"],
    "acceptance": ["constructor: cw_parallel", "improver: [auto]", "acceptance: $name"],
}


def main(words: list[str]) -> int:
    if (name := next((word for word in words if "=" not in word), None)) is None:
        raise InputError("new-plugin takes a name and a kind: new-plugin my_idea kind=improver")
    words.remove(name)
    kind = split_words(words, ["kind"]).get("kind", "improver")
    require_choice("kind", kind, ALL_KINDS)
    package = f"cvrp_{name.lower().replace('-', '_')}"
    _require_free(name, kind, package)
    stem = "".join(part[:1].upper() + part[1:] for part in re.split("[_-]+", name))
    stages = "".join(f"  - override /{stage}\n" for stage in _STAGES[kind])
    values = {
        "name": name,
        "kind": kind,
        "package": package,
        "distribution": package.replace("_", "-"),
        "class_name": stem.removesuffix(kind.title()) + kind.title(),
        "stages": stages.replace("$name", f'"{name}"').rstrip(),
        "sweep": _sweep(name, kind),
        "version": metadata.version("cvrp-lab"),
    }
    files = {
        "pyproject.toml": "pyproject.toml",
        "README.md": "README.md",
        f"{package}/__init__.py": f"{kind}.py",
        f"{package}/pipeline/{name}.yaml": "pipeline.yaml",
        f"tests/test_{package}.py": "test.py" if kind in KINDS else f"test_{kind}.py",
    }
    for target, template in files.items():
        text = (Path(__file__).parent / "templates" / f"{template}.txt").read_text("utf-8")
        write_whole(Path(name, target), Template(text).substitute(values))
    print(f"Wrote {name}/. The algorithm is in {Path(name, package, '__init__.py')}. Next:\n")
    print(f"  pip install -e ./{name}")
    print(f"  python -m cvrp check-plugin {name}")
    print(f"  python -m cvrp {values['sweep']}")
    print("  python -m cvrp compare")
    return 0


def _sweep(name: str, kind: str) -> str:
    """The keys that set the new plugin against its rivals."""
    if kind in OPERATOR_KINDS:
        return f"{kind}={STOCK_OPERATORS[kind]},{name} instance=sample budget.seconds=0.2 seed=0 -m"
    if kind == "rule":
        return f"rule={name} pipeline=auto,sisr instance=sample budget.seconds=0.2 seed=0 -m"
    return f"pipeline={name},cw_parallel,auto budget.seconds=1 -m"


def _require_free(name: str, kind: str, package: str) -> None:
    if not _NAME.fullmatch(name):
        raise InputError(
            f"'{name}' cannot name a plugin; start with a letter, and use at most 40 letters, "
            "digits, _ and -"
        )
    folder = Path(name)
    if folder.exists() and not (folder.is_dir() and not any(folder.iterdir())):
        raise InputError(f"{name} already exists here; choose another name, or move it")
    if name in plugin_names(kind):
        raise InputError(f"{provider(kind, name)} has the {kind} '{name}'; choose another name")
    if name.lower() in _RESERVED or name in config_files("pipeline") or find_spec(package):
        raise InputError(f"the name '{name}' is taken; choose another")
