"""Importing a peer, which may not be installed."""

from importlib import import_module
from typing import Any

from cvrp import InputError


def require(module: str) -> Any:
    """Import a module of the extra ``peers``, or say how to install it."""
    try:
        return import_module(module)
    except ModuleNotFoundError as error:
        raise InputError(
            f"the package {error.name} is not installed. Install the peers with "
            "pip install 'cvrp-lab[peers]', or in a checkout with pip install -e '.[peers]'"
        ) from error
