"""Where the facts of each release lie, and how they are read from a running cvrp."""

import dataclasses
import inspect
import re
from importlib import import_module
from pathlib import Path

INPUTS = Path(__file__).parent / "inputs"
# A release has the number of its stored format: 1 is commit f70bc25, 2 is 12d616f and 3 is 09f1bd4.
FIRST, SECOND, THIRD = RELEASES = [Path(__file__).parent / f"release-{n}" for n in (1, 2, 3)]
# Where the stored output folder and its instances claim to have been.
OLD_PLACE = "/old/place"

API_PAGE = Path(__file__).parents[2] / "docs/reference/api.rst"
MODULES = ("cvrp", "cvrp.compiled", "cvrp.testing")
LABELS = [
    ("--config-dir", "conf", f"experiment={name}", "tracking.enabled=false", "output=labels")
    for name in ("labels", "more_labels", "feature_labels")
]
# Parameters that the changelog tells users to remove.
DELETED = ("focus", "far_route", "load_bonus")
IDENTITY = ["instance", "pipeline", "method", "seed", "key"]


def parameters(function):
    """Each parameter's name, kind and default, the last as text and None for no default."""
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def members(cls):
    """The public names that a class adds to those of Python's own types."""
    own = [base for base in cls.__mro__ if base.__module__.startswith("cvrp")]
    fields = [f.name for f in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    names = {*fields, *(name for base in own for name in vars(base))}
    return sorted(name for name in names if not name.startswith("_"))


def library():
    """Each public name and member, with its parameters where the manual shows them.

    On the API page, ``NAME()`` hides a constructor, and ``:no-members:`` the members that the
    class's docstring does not name.
    """
    found, page = {}, API_PAGE.read_text("utf-8")
    for module in map(import_module, MODULES):
        for name in module.__all__:
            path, thing = f"{module.__name__}.{name}", getattr(module, name)
            is_called = _takes_parameters(thing) and f"{path}()" not in page
            found[path] = parameters(thing) if is_called else None
            shown = members(thing) if inspect.isclass(thing) else []
            if f"{path}()\n   :no-members:" in page:
                shown = [own for own in shown if re.search(rf" {own}\b", thing.__doc__)]
            for member in shown:
                value = getattr(thing, member, None)
                found[f"{path}.{member}"] = parameters(value) if _takes_parameters(value) else None
    return found


def _takes_parameters(thing):
    if inspect.isclass(thing):
        return not (issubclass(thing, Exception) or getattr(thing, "_is_protocol", False))
    return callable(thing)


def listed(text):
    """From the output of ``list``: the names under each key, and their ``FIELD=DEFAULT`` words."""
    found = {}
    for line in text.splitlines():
        if heading := re.match(r"(\w+)=", line):
            names = found[heading[1]] = {}
        elif name := re.match(r"\w\S*", line):
            fields = names[name[0]] = []
        elif field := re.fullmatch(r"\s+(\w+\.\S+=\S+)\s*", line):
            fields.append(field[1])
    return found
