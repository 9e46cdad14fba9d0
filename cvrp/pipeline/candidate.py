"""``Candidate``: the source of a file of operators, which only a worker process runs."""

import dataclasses
import linecache
import sys
import traceback
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from types import ModuleType
from typing import Any

from cvrp.errors import InputError
from cvrp.pipeline.method import Method, Stage
from cvrp.registry import LIST_KINDS, OPERATOR_KINDS, kinds_of, takes_operators

# The kind of the stage that holds a candidate, and the name of the module in which it runs.
CANDIDATE = "candidate"


@dataclass(frozen=True)
class Candidate:
    """Python source that defines operators, and the file name that messages show."""

    filename: str
    source: str = field(repr=False)

    def applied_to(self, method: Method, label: str) -> Method:
        """A method with this label, whose improvers take this candidate's operators."""
        own = (Stage(CANDIDATE, Path(self.filename).stem, given=self),)
        stages = (replace(s, operators=own) if _takes_operators(s) else s for s in method.stages)
        return replace(method, stages=tuple(stages), name=label)

    def operators(self) -> list[tuple[Stage, Any]]:
        """Run the source, and make each of its operators with the default fields.

        A class that only serves another one, as its base or in a field, is not counted.
        """
        classes = _classes(self.filename, self.source)
        made = [own() for own in classes if not any(own in c.__mro__[1:] for c in classes)]
        parts = {type(part) for own in made for part in _field_values(own)}
        found = [
            (Stage(kind, type(own).__name__), own)
            for own in made
            for kind in kinds_of(own)
            if type(own) not in parts
        ]
        if not found:
            methods = ", ".join(f"{method}()" for method in OPERATOR_KINDS.values())
            raise InputError(f"{self.filename} defines no class with any of {methods}")
        for kind in OPERATOR_KINDS.keys() - LIST_KINDS:
            if len(names := [stage.name for stage, _ in found if stage.kind == kind]) > 1:
                raise InputError(f"a search has one {kind}, but there are {' and '.join(names)}")
        return found


def _takes_operators(stage: Stage) -> bool:
    return stage.kind == "improver" and takes_operators(stage.build())


def _field_values(operator: Any) -> list[Any]:
    fields = dataclasses.fields(operator) if dataclasses.is_dataclass(operator) else ()
    return [getattr(operator, own.name, None) for own in fields]


@lru_cache(maxsize=1)
def _classes(filename: str, source: str) -> list[type]:
    """The classes that the source defines and that have an operator's method."""
    linecache.cache[filename] = (len(source), None, source.splitlines(keepends=True), filename)
    module = sys.modules[CANDIDATE] = ModuleType(CANDIDATE)  # `dataclass` looks the module up.
    try:
        exec(compile(source, filename, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == filename]
        line = lines[-1] if lines else getattr(error, "lineno", 1)
        text = error.msg if isinstance(error, SyntaxError) else error
        raise InputError(f"{filename} line {line}: {type(error).__name__}: {text}") from None
    own = (c for c in vars(module).values() if isinstance(c, type) and c.__module__ == CANDIDATE)
    return [c for c in dict.fromkeys(own) if OPERATOR_KINDS.keys() & kinds_of(c)]
