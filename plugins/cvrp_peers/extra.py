"""Importing a peer, which may not be installed, and calling its native code."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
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


def interruptibly(call: Callable[[], Any]) -> Any:
    """The result of a long call. A thread of its own leaves this one free to take Ctrl-C."""
    result = Future[Any]()

    def run() -> None:
        try:
            result.set_result(call())
        except Exception as error:
            result.set_exception(error)

    (thread := threading.Thread(target=run, daemon=True)).start()
    while thread.is_alive():
        thread.join(0.1)
    return result.result()
