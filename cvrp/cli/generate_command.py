"""``generate``: write a random instance, or a batch of them."""

import re
import shlex
from dataclasses import fields
from pathlib import Path

from cvrp.cli.arguments import split_words, typed
from cvrp.data.generator import Recipe
from cvrp.data.uniform import uniform_instances
from cvrp.errors import InputError
from cvrp.files.npz.batch import format_batch
from cvrp.files.text import write_whole

_BATCH_KEYS = ("count", "customers", "capacity", "seed")


def main(words: list[str]) -> int:
    traits = [field.name for field in fields(Recipe)]
    options = split_words(words, ["output", *traits, *_BATCH_KEYS])
    path = Path(options.pop("output", "instances")).expanduser()
    values = {key: typed(value) for key, value in options.items()}
    if path.suffix.lower() == ".npz":
        if others := sorted(values.keys() - _BATCH_KEYS):
            raise InputError(f"{others[0]}= is for a .vrp file; a .npz holds uniform instances")
        content = format_batch(uniform_instances(**values))
    elif others := sorted(values.keys() - traits):
        raise InputError(f"{others[0]}= is for a batch of uniform instances; add output=NAME.npz")
    else:
        recipe = Recipe(**values)
        if path.suffix.lower() != ".vrp":
            path /= f"{_name(recipe)}.vrp"
        content = recipe.text(path.stem).encode()
    if path.exists() and path.read_bytes() != content:
        raise InputError(f"{path} exists and holds something else; choose another output=")
    write_whole(path, content)
    print(f"Wrote {path}")
    print(f"Solve it: python -m cvrp {shlex.quote(f'instance={path}')}")
    return 0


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
