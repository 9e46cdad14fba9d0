"""A command line with placeholders. No shell ever reads it."""

import os
import re
import shlex
import shutil
from collections.abc import Mapping

PLACEHOLDERS = (
    "instance",
    "solution",
    "seconds",
    "iterations",
    "seed",
    "threads",
    "vehicles",
    "round",
)
_PLACEHOLDER = re.compile(r"\{\{|\}\}|\{(\w+)\}")
_SHELL_ONLY = {"|", "||", "&", "&&", ";", "<", ">", ">>", "2>", "2>&1"}


class Command:
    """A command split into words before placeholders are filled, so a value never splits a word."""

    def __init__(self, text: str) -> None:
        try:
            self._words = shlex.split(text)
        except ValueError as error:
            raise ValueError(f"cannot split the command: {str(error).lower()}") from None
        self.placeholders = {name for name in _PLACEHOLDER.findall(text) if name}
        if unknown := sorted(self.placeholders.difference(PLACEHOLDERS)):
            known = ", ".join(f"{{{name}}}" for name in PLACEHOLDERS)
            raise ValueError(
                f"the command has {{{unknown[0]}}}, which is none of {known}; "
                "for a plain brace, write two"
            )
        if "instance" not in self.placeholders:
            raise ValueError("the command needs {instance}, which stands for the instance's file")
        if operators := sorted(_SHELL_ONLY.intersection(text.split()).intersection(self._words)):
            raise ValueError(f"no shell runs the command, so put its '{operators[0]}' in a script")

    def filled(self, values: Mapping[str, str]) -> list[str]:
        def fill(found: re.Match[str]) -> str:
            return values[found[1]] if found[1] else found[0][0]

        program, *arguments = (_PLACEHOLDER.sub(fill, word) for word in self._words)
        return [os.path.expanduser(program), *arguments]

    def files(self) -> list[str]:
        """The executable, and each file that an argument names, such as a script or a jar."""
        program, *arguments = self._words
        named = [part for word in arguments for part in (word, word.partition("=")[2])]
        found = [shutil.which(os.path.expanduser(program)) or "", *named]
        return list(filter(os.path.isfile, found))
