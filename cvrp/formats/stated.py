"""``Stated``, the common result of all readers of instances."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from cvrp.errors import InputError
from cvrp.formats.questions import OpenQuestionsError


class Stated(NamedTuple):
    """The arguments of ``Instance``, and the line of a text file that holds a node's demand.

    ``summary`` has a few lines on how the file was understood. Each of the ``doubts`` is a guess
    or an oddity that the user should check.
    """

    fields: dict[str, Any]
    line_of: Callable[[int], int] | None
    summary: Sequence[str] = ()
    doubts: Sequence[str] = ()


@contextmanager
def blaming(file: object) -> Iterator[None]:
    """A context that puts the name of a file before the message of an ``InputError``.

    Questions name their tables themselves.
    """
    try:
        yield
    except InputError as error:
        if not file or isinstance(error, OpenQuestionsError):
            raise
        separator = " " if str(error).startswith("line ") else ": "
        raise InputError(f"{file}{separator}{error}") from None
