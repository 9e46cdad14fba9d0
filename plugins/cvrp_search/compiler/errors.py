"""Turning numba's errors into one sentence that names the operator's file and line."""

import difflib
import linecache
import re
import traceback
from collections.abc import Iterable
from pathlib import Path
from types import CodeType

from numba import types

from cvrp import InputError, RouteView, View
from cvrp_kernels.structs.lowering import struct_class
from cvrp_search.compiler.lines import raised_at

UNSEEDED = "use view.random(), which follows the seed"
_SUPPORTED = "Compiled code has numbers, tuples, lists, math and most of numpy"
# Patterns in numba's messages, and the sentence that the operator's author gets instead.
_TRANSLATIONS = {
    r"(the view takes a whole number here, not None)": "{0}",
    r"DictType\[undefined|impl_get|Undecided type": (
        "nothing shows what this dict or list will hold; create it with a first entry"
    ),
    r"dtype=Function\(<class 'bool'>": "write np.bool_ for bool",
    r"Exception matching is limited": "only `except Exception` can be compiled",
    r"NameError: name '(\w+)' is not defined": "'{0}' is not defined",
    r"Untyped global name 'super'": "super() cannot be compiled; write Parent.method(self, ...)",
    r"Untyped global name '(\w+)'": f"'{{0}}' cannot be compiled. {_SUPPORTED}",
    r"Cannot unify .* for '([A-Za-z_]\w*)": "'{0}' is given values of two types; keep it to one",
    r"Can't unify return type": "it returns values of two types; keep it to one",
    r"Cannot infer the type of variable '(\w+)": "nothing shows what '{0}' will hold",
    r"Type of variable '\$\w+\.\d+' cannot be": "write a `:=` as an assignment on its own line",
    r"getiter with parameters \(BoundFunction": "this is a method, and cannot be looped over",
    r"missing a required argument: '(\w+)'": "this call lacks the argument '{0}'",
    r"too many positional arguments": "this call has too many arguments",
    r"unexpected keyword argument '(\w+)'": "this call has no argument '{0}'",
    r"Invalid use of (?:int|float|bool)\w* with": "this is a number; leave out the brackets",
    r"<(?:[\w-]+ )?(?:u?func\w* '?(\w+)|class '([\w.]+)')[^\n]*found for signature": (
        f"{{0}}() cannot be compiled with these arguments. {_SUPPORTED}"
    ),
    r"Use of unsupported NumPy function '([\w.]+)'": "{0} cannot be compiled",
    r"IMPORT_NAME": "an import cannot be compiled; move it to the top of the file",
    r"yield in a closure": "a generator expression cannot be compiled; put it in [ ]",
    r"re-entrant|recursion": "recursion cannot be compiled; write a loop",
}
_OPERATIONS = (
    r"function (?:i?(?:add|sub|mul|truediv|floordiv|mod|pow)|[lg][te]|eq|ne|\w*[gs]etitem)>"
)


class OperatorError(InputError):
    """An operator or a rule that cannot be compiled, or that failed in the loop."""


class MistakeError(TypeError):
    """A mistake that this compiler found, as a sentence that numba passes on unchanged."""

    def __init__(self, sentence: str, line: int | None = None) -> None:
        super().__init__(sentence)
        self.line = line


class EndlessLoopError(RuntimeError):
    """Raised in compiled code when an operator's loop has run for too long in one call."""


def place(code: CodeType, line: int | None = None) -> str:
    """A location such as ``mine.py line 12``. The default line is the function's first."""
    return f"{Path(code.co_filename).name} line {line or code.co_firstlineno}"


def explain(code: CodeType, error: Exception) -> OperatorError:
    """The error for a function that failed to compile, with the line, its source and the reason."""
    sentence = str(error) if isinstance(error, MistakeError) else _translate(error)
    return OperatorError(f"{_quoted(code, _line(code, error))}: {sentence}")


def _quoted(code: CodeType, line: int) -> str:
    source = linecache.getline(code.co_filename, line).strip()
    return place(code, line) + (f", `{source}`" if source else "")


def failure(operator: str, error: Exception, status: int) -> OperatorError:
    """The error for an exception that compiled code raised with this status code."""
    if isinstance(error, EndlessLoopError):
        return OperatorError(f"{operator}: {error}")
    where = f" ({_quoted(*found)})" if (found := raised_at(status)) else ""
    return OperatorError(f"{operator} raised {type(error).__name__}: {error}{where}")


def type_name(kind: types.Type) -> str:
    """A numba type in the words of an error message, such as "a float"."""
    names = {
        types.Float: "a float",
        types.Boolean: "True or False",
        types.NoneType: "None",
        types.UnicodeType | types.StringLiteral: "text",
        types.BoundFunction: "a method that lacks its brackets",
        types.Array: "an array",
        types.List: "a list",
        types.BaseTuple: "a tuple",
    }
    return next((name for known, name in names.items() if isinstance(kind, known)), str(kind))


def _line(code: CodeType, error: Exception) -> int:
    """The line of ``code`` that a compile error refers to, or its first line if that is unknown."""
    lines = {line for _, _, line in code.co_lines() if line}
    places = [getattr(error, "loc", None)]
    for frame, _ in traceback.walk_tb(error.__traceback__):
        places.append(getattr(frame.f_locals.get("constraint"), "loc", None))
    found = [getattr(error, "line", None)]
    found += [at.line for at in places if at and at.filename == code.co_filename]
    found += map(int, re.findall(rf"{re.escape(Path(code.co_filename).name)}\D+(\d+)", str(error)))
    return next((line for line in found if line in lines), code.co_firstlineno)


def _translate(error: Exception) -> str:
    """One plain sentence for a numba error. If no pattern matches, its first line is quoted."""
    text = re.sub(r"\x1b\[[\d;]*m", "", str(error))
    if match := re.search(r"(?:Unknown attribute|Cannot resolve setattr).*", text):
        return _unknown_attribute(match[0])
    if re.search(_OPERATIONS, text) and not re.search("undefined|the view takes", text):
        kinds = re.search(r">>> \w+\((.*)\)", text)
        if kinds and "BoundFunction" in kinds[1]:
            return "a method lacks its brackets"
        return f"this operation does not fit its operands{f' ({kinds[1]})' if kinds else ''}"
    for pattern, sentence in _TRANSLATIONS.items():
        if match := re.search(pattern, text):
            return sentence.format(*filter(None, match.groups()))
    lines = [
        line for line in text.splitlines() if line.strip() and not line.startswith("Failed in")
    ]
    return f"this cannot be compiled ({lines[0][:120] if lines else type(error).__name__})"


def _unknown_attribute(text: str) -> str:
    """The sentence for numba's "Unknown attribute" error, with a suggestion if a name is close."""
    if match := re.search(r"setattr: \((\w+)\)\.(\w+)", text):
        if match[1].startswith("Search"):
            return f"'{match[2]}' cannot be assigned"
        return f"'{match[2]}' is no field; declare it in the class, with a first value"
    match = re.search(r"'(\w+)' of type (\w+)", text)
    name, owner = match.groups() if match else ("this", "")
    if re.search(r"Module\(<module '(numpy\.)?random", text):
        return UNSEEDED
    if owner == "array" and hasattr(list, name):
        return f"an array has no '{name}', and a sequence in a field is an array of fixed size"
    if owner.startswith("SearchView"):
        return f"the view has no '{name}'{_nearest(name, vars(View))}"
    if owner.startswith("SearchRoute"):
        wanted = {"length": "distance", "time": "duration"}.get(name, name)
        return f"the route has no '{name}'{_nearest(wanted, [*vars(RouteView), 'vehicle_type'])}"
    if known := struct_class(owner):
        unusable = dict(getattr(known, "_unusable", ()))
        if name in unusable:
            return f"'{name}' holds {unusable[name]}; use numbers, text, or sequences of numbers"
        return f"the operator has no '{name}'{_nearest(name, getattr(known, '_names', ()))}"
    return f"'{name}' cannot be compiled here. {_SUPPORTED}"


def _nearest(name: str, known: Iterable[str]) -> str:
    """A suggestion of the known name closest to a misspelled one, or an empty string."""
    nearest = difflib.get_close_matches(name, [word for word in known if word[0] != "_"], n=1)
    return f". Did you mean '{nearest[0]}'?" if nearest else ""
