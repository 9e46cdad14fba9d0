"""Reading tables that are given as text, and answering their questions as a user would."""

import shlex
import warnings
from pathlib import Path

import pytest

import cvrp
from cvrp.config.sweep import compose_sweep

ORDERS = "name,x,y,weight (kg)\nDepot,0,0,\nInn,3,4,4\nMill,6,8,5"


def with_columns(titles, *cells, table=ORDERS):
    lines = zip(table.split("\n"), [titles, *cells], strict=True)
    return "\n".join(f"{line},{more}" for line, more in lines)


def read(orders, **options):
    """The instance, and all that is told as one text. A text of several lines becomes a file."""
    for key, value in {"orders": orders, **options}.items():
        if isinstance(value, str) and "\n" in value:
            Path(f"{key}.csv").write_text(value, encoding="utf-8")
            options[key] = f"{key}.csv"
    with warnings.catch_warnings(record=True, action="always") as told:
        instance = cvrp.read(options.pop("orders", orders), **options)
    return instance, "\n".join(str(warning.message) for warning in told)


def options_of(line):
    """The arguments of `cvrp.read` for the keys of a command line."""
    reading = compose_sweep(shlex.split(line), multirun=False).arms[0].method.reading
    return {key: value for key, value in vars(reading).items() if value is not None}


def answered(orders, **options):
    """The instance once the offered answer is pasted, and the error that offered it."""
    with pytest.raises(cvrp.InputError, match="likeliest answer") as raised:
        read(orders, **options)
    said = str(raised.value)
    return read(orders, **options | options_of(said.splitlines()[-1]))[0], said
