"""Choosing the command, and turning errors into messages and exit statuses."""

import atexit
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType

from cvrp.cli import help
from cvrp.errors import InputError, unknown

BAD_USAGE, INTERRUPTED = 2, 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line, and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    try:
        return _dispatch(list(sys.argv[1:] if arguments is None else arguments))
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return BAD_USAGE
    except MemoryError:
        print("error: out of memory; use a smaller instance, or fewer workers=", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:  # The reader, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except OSError as error:
        print(f"error: {error}", file=sys.stderr)
        return 1


def _dispatch(words: list[str]) -> int:
    first = words[0] if words else ""
    command = words.pop(0) if first in help.COMMANDS else "run"
    if first == "help" or {"-h", "--help"} & set(words):
        print(help.COMMANDS.get(command, help.RUN), end="")
        return 0
    if "--version" in words:
        print("cvrp", import_module("cvrp").__version__)
        return 0
    if command == "run" and first and "=" not in first and not first.startswith(("-", "~")):
        if os.path.exists(first):
            raise InputError(f"'{first}' is not a command. To solve it, use instance={first}")
        raise unknown("command", first, help.COMMANDS)
    return _import_command(command).main(words)


def _import_command(command: str) -> ModuleType:
    """What imports create lives to the end, so the garbage collector need never look at it."""
    name = f"cvrp.cli.{command.replace('-', '_')}_command"
    if name not in sys.modules:
        gc.disable()
        try:
            import_module(name)
        finally:
            gc.freeze()
            gc.enable()
        atexit.register(gc.freeze)  # Collecting later imports, such as MLflow, delays the exit.
    return sys.modules[name]
