"""``generate``: write a random instance."""

import shlex
from dataclasses import fields
from pathlib import Path

from cvrp.cli.arguments import split_words, typed
from cvrp.data.generator import Recipe
from cvrp.errors import InputError
from cvrp.files.text import write_whole


def main(words: list[str]) -> int:
    options = split_words(words, ["output", *(field.name for field in fields(Recipe))])
    path = Path(options.pop("output", "instances")).expanduser()
    recipe = Recipe(**{key: typed(value) for key, value in options.items()})
    if path.suffix.lower() != ".vrp":
        path /= f"{_name(recipe)}.vrp"
    text = recipe.text(path.stem)
    if path.exists() and path.read_bytes() != text.encode():
        raise InputError(f"{path} exists and holds something else; choose another output=")
    write_whole(path, text)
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
    return "-".join([f"gen-n{recipe.customers + 1}", *traits])
