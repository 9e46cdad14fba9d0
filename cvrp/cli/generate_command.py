"""``generate``: write a random instance, a batch of them, or a dispatcher's day."""

import re
import shlex
from dataclasses import fields
from pathlib import Path
from typing import Any

from cvrp.cli.arguments import split_words, typed
from cvrp.errors import InputError
from cvrp.formats.npz.batch import format_batch
from cvrp.formats.npz.snapshot import format_snapshot
from cvrp.formats.tables.sheets import ZIP_MARK, read_sheets
from cvrp.formats.text import write_whole
from cvrp.formats.vrplib.writable import unwritable
from cvrp.formats.vrplib.writer import format_vrplib
from cvrp.instances.generated.example_day import day_files, example_day
from cvrp.instances.generated.generator import Recipe
from cvrp.instances.generated.uniform import uniform_instances

_BATCH_KEYS = ("count", "customers", "capacity", "seed")


def main(words: list[str]) -> int:
    traits = [field.name for field in fields(Recipe)]
    options = split_words(words, ["output", *traits, *_BATCH_KEYS])
    path = Path(options.pop("output", "instances")).expanduser()
    values = {key: typed(value) for key, value in options.items()}
    if path.suffix.lower() in (".csv", ".xlsx"):
        return _write_day(path, values)
    if path.suffix.lower() == ".npz" and "features" not in values:
        if others := sorted(values.keys() - _BATCH_KEYS):
            raise InputError(f"{others[0]}= is for a .vrp file; a .npz holds uniform instances")
        content = format_batch(uniform_instances(**values))
    elif others := sorted(values.keys() - traits):
        raise InputError(f"{others[0]}= is for a uniform batch: output=NAME.npz without features=")
    else:
        path, content = _instance_file(path, Recipe(**values))
    return _write({path: content}, [f"instance={path}"])


def _instance_file(path: Path, recipe: Recipe) -> tuple[Path, bytes]:
    """In a folder, the file is a ``.vrp`` if that can state the instance, and else a ``.npz``."""
    is_folder = path.suffix.lower() not in (".vrp", ".npz")
    instance = recipe.instance(_name(recipe) if is_folder else path.stem)
    if instance.rule:
        raise InputError(
            "no file holds a rule; leave it out of features=, and add rule= to the run"
        )
    if is_folder:
        path /= instance.name + (".npz" if unwritable(instance) else ".vrp")
    if path.suffix.lower() == ".npz":
        return path, format_snapshot(instance)
    if fault := unwritable(instance):
        raise InputError(f"{fault}; give output=NAME.npz")
    return path, format_vrplib(instance, recipe.command).encode()


def _write_day(path: Path, values: dict[str, Any]) -> int:
    for key in sorted(values.keys() - {"customers", "seed"}):
        raise InputError(f"{key}= is not for a day of orders, which takes customers= and seed=")
    files = day_files(path, example_day(**values))
    keys = [
        f"{key}={own}" for key, own in zip(("instance", "fleet", "depots"), files, strict=False)
    ]
    return _write(files, [*keys, "speed=30"])


def _write(files: dict[Path, bytes], keys: list[str]) -> int:
    for path, content in files.items():
        if path.exists() and not _is_same(path.read_bytes(), content, path.suffix.lower()):
            raise InputError(f"{path} exists and holds something else; choose another output=")
    for path, content in files.items():
        write_whole(path, content)
        print(f"Wrote {path}")
    print(f"Solve it: python -m cvrp {shlex.join(keys)}")
    return 0


def _is_same(old: bytes, new: bytes, suffix: str) -> bool:
    """A workbook holds the time at which it was written, so its cells are compared."""
    if suffix != ".xlsx" or not old.startswith(ZIP_MARK):
        return old == new
    first, second = ([[*sheet.rows()] for sheet in read_sheets(own)] for own in (old, new))
    return first == second


def _name(recipe: Recipe) -> str:
    """The number of nodes, as in set X, and each trait that is not the default."""
    traits = [
        f"{field.name}_{value}"
        for field in fields(Recipe)
        if (value := getattr(recipe, field.name)) != field.default and field.name != "customers"
    ]
    return re.sub(r"[\[\]]", "", "-".join([f"gen-n{recipe.customers + 1}", *traits])).replace(
        ",", "_"
    )
