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
from cvrp_search.compiler.lines import lines_of, raised_at

UNSEEDED = "use view.random(), which follows the seed"
JOINING = "to join sequences, write [*first, *second]"
RECURSION = "recursion cannot be compiled; write a loop"
SHARED_GENERATOR = (
    "these values must go straight into one loop, or into a function such as sum; "
    "for any other use, put them in list(...)"
)
_SUPPORTED = "Compiled code has numbers, tuples, lists, sets, dicts, math and most of numpy"
_GLOBAL = "'{0}' is a global dict, set or ragged list; make it a field, and read self.{0}"
_TWO_TYPES = "values of two types meet here; keep them to one"
_NO_CONTENT = "nothing shows what this dict or list will hold; create it with a first entry"
_DICT_OF_LISTS = "only a field can be a dict of lists or sets; collect (key, item) pairs in a list"
_COUNTING = "count in a dict: counts[key] = counts.get(key, 0) + 1"
# What to write in place of a function that cannot be compiled.
_REWRITES = {
    "Counter": _COUNTING,
    "defaultdict": _COUNTING,
    "deque": "use a list",
    "tuple": "use list(...)",
    "frozenset": "use set(...)",
    "chain": "write [*first, *second]",
    "islice": "write list(values)[start:stop]",
    "groupby": "compare neighbours: sum(a != b for a, b in pairwise(values))",
    "permutations": "write nested loops, or itertools.product with a condition",
    "takewhile": "write a loop with a break",
    "fsum": "use sum(...)",
    "dist": "use math.hypot(dx, dy)",
    "mean": "use np.mean(...)",
    "fmean": "use np.mean(...)",
    "median": "use np.median(...)",
    "pstdev": "use np.std(...)",
    "itemgetter": "write a lambda",
}
# Patterns in numba's messages, and the sentence that the operator's author gets instead. A pattern
# with the group `name` applies only if the author's code has that name.
_TRANSLATIONS = {
    r"(the view takes a whole number here, not None)": "{0}",
    r"(?:list|set)\(.* as value is forbidden": _DICT_OF_LISTS,
    r"setdefault": _DICT_OF_LISTS,
    r"DictType\[undefined|impl_get|Undecided type|imprecise type: \w+\(undefined": _NO_CONTENT,
    r"dtype=Function\(<class 'bool'>": "write np.bool_ for bool",
    r"Exception matching is limited": "only `except Exception` can be compiled",
    r"NameError: name '(\w+)' is not defined": "'{0}' is not defined",
    r"Untyped global name 'super'": "super() cannot be compiled; write Parent.method(self, ...)",
    r"Untyped global name '(\w+)'.*(?:<class 'dict'>|empty (?:set|list))": _GLOBAL,
    r"assigned to variable '(\w+)' in globals": _GLOBAL,
    r"Untyped global name '(?P<name>\w+)'": "'{0}' cannot be compiled{remedy}",
    r"Cannot unify .* for '(?P<name>\w+)": "'{0}' is given values of two types; keep it to one",
    r"Can't unify return type": "it returns values of two types; keep it to one",
    r"Cannot unify": _TWO_TYPES,
    r"Cannot infer the type of variable '(?P<name>\w+)": "nothing shows what '{0}' will hold",
    r"Type of variable '\$[\w.]+' cannot be": "write a `:=` as an assignment on its own line",
    r"use of cell variable|op_LOAD_CLOSURE": (
        "an inner function or a comprehension uses a variable that has no value yet; "
        "assign it first, and write a loop in place of `:=` or recursion"
    ),
    r"UNPACK_EX": "a * cannot be assigned to; write first, rest = values[0], values[1:]",
    r"failed to unpack|Invalid use of exhaust_iter": (
        "a number cannot be unpacked. Declare a field that may be empty, as list[tuple[int, int]]"
    ),
    r"getiter with parameters \(BoundFunction": "this is a method, and cannot be looped over",
    r"getiter with parameters \((?:int|float|bool)": "a number cannot be looped over; use range",
    r"getiter with parameters \(Tuple": "a tuple that mixes types cannot be looped over; use [ ]",
    r"missing a required argument: '(\w+)'": "this call lacks the argument '{0}'",
    r"too many positional arguments": "this call has too many arguments",
    r"unexpected keyword argument '(\w+)'": "this call has no argument '{0}'",
    r"Invalid use of (?:int|float|bool)\w* with": "this is a number; leave out the brackets",
    r"<(?:[\w-]+ )?(?:u?func\w* '?|class '(?:\w+\.)*)(?P<name>\w+)[^\n]*found for signature": (
        "{0}() cannot be compiled with these arguments{remedy}"
    ),
    r"Use of unsupported NumPy function '([\w.]+)'": "{0} cannot be compiled; write a loop",
    r"IMPORT_NAME": "an import cannot be compiled; move it to the top of the file",
    r"yield in a closure": SHARED_GENERATOR,
    r"re-entrant|recursion": RECURSION,
}
# How numba's text for a type begins, and that type in the words of an error message.
_TYPE_WORDS = {
    r"u?int|Literal\[int": "a whole number",
    "float": "a float",
    r"bool|Literal\[bool": "True or False",
    "none": "None",
    r"unicode|Literal\[str": "text",
    "BoundFunction": "a method that lacks its brackets",
    "(?:readonly )?array": "an array",
    "list": "a list",
    "set": "a set",
    "[Dd]ict": "a dict",
    r"\w*Tuple": "a tuple",
    "slice": "a slice",
    "range": "a range",
    "SearchRoute": "the route",
    "Optional": "a value that may be None",
}
_OPERATIONS = (
    r"function (?:i?(?:add|sub|mul|truediv|floordiv|mod|pow)|[lg][te]|eq|ne|\w*[gs]etitem"
    r"|contains)>"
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
    sentence = str(error) if isinstance(error, MistakeError) else _translate(code, error)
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


def type_name(kind: types.Type | str) -> str:
    """A numba type, or its text, in the words of an error message, such as "a float"."""
    return next((w for own, w in _TYPE_WORDS.items() if re.match(own, str(kind))), "an object")


def _line(code: CodeType, error: Exception) -> int:
    """The line of ``code`` that a compile error refers to, or its first line if that is unknown."""
    lines = lines_of(code)
    places = [getattr(error, "loc", None)]
    for frame, _ in traceback.walk_tb(error.__traceback__):
        places.append(getattr(frame.f_locals.get("constraint"), "loc", None))
    found = [getattr(error, "line", None)]
    found += [at.line for at in places if at and at.filename == code.co_filename]
    found += map(int, re.findall(rf"{re.escape(Path(code.co_filename).name)}\D+(\d+)", str(error)))
    return next((line for line in found if line in lines), code.co_firstlineno)


def _translate(code: CodeType, error: Exception) -> str:
    """One plain sentence for a numba error in ``code``, without any of numba's own names."""
    text = re.sub(r"\x1b\[[\d;]*m", "", str(error))
    if match := re.search(r"(?:Unknown attribute|Cannot resolve setattr).*", text):
        return _unknown_attribute(match[0])
    if re.search(_OPERATIONS, text) and not re.search("undefined|forbidden|the view takes", text):
        return _misfit(text)
    for pattern, sentence in _TRANSLATIONS.items():
        if match := re.search(pattern, text):
            name = match.groupdict().get("name")
            if name is None or name in _names(code):
                return sentence.format(*match.groups(), remedy=_remedy(name))
    return f"this cannot be compiled; write it in plain loops, one step to a line. {_SUPPORTED}"


def _names(code: CodeType) -> set[str]:
    inner = (_names(own) for own in code.co_consts if isinstance(own, CodeType))
    return {*code.co_names, *code.co_varnames, *code.co_cellvars, *code.co_freevars}.union(*inner)


def _remedy(function: str | None) -> str:
    return f"; {_REWRITES[function]}" if function in _REWRITES else f". {_SUPPORTED}"


def _misfit(text: str) -> str:
    """The sentence for an operator or an index that does not fit the types of its operands."""
    match = re.search(r">>> (\w+)\((.*)\)", text)
    operation, listed = match.groups() if match else ("", "")
    if "BoundFunction" in listed:
        return "a method lacks its brackets"
    while listed != (flat := re.sub(r"\([^()]*\)|\[([^][]*,[^][]*)\]|<[^<>]*>", "", listed)):
        listed = flat
    kinds = [type_name(own) for own in listed.split(", ")]
    remedy = ""
    if operation.endswith("add") and {"a list", "a tuple", "the route"} & {*kinds}:
        remedy = f"; {JOINING}"
    elif operation == "contains" and kinds == ["an array", "a tuple"]:
        remedy = "; keep the pairs in a set"
    elif operation.endswith(("item", "contains")) and kinds[0] in ("a dict", "a set"):
        remedy = "; declare what an empty field will hold, as dict[tuple[int, int], float]"
    elif operation.endswith("item") and "SearchRoute" in text and kinds[0] == "an array":
        remedy = "; write route[:] for the route"
    return f"this operation does not fit its operands ({', '.join(kinds)}){remedy}"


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
        return (
            f"an array has no '{name}'; use list(...). A field's numbers are an array of fixed size"
        )
    if owner.startswith("SearchView"):
        return f"the view has no '{name}'{_nearest(name, vars(View))}"
    if owner.startswith("SearchRoute"):
        wanted = {"length": "distance", "time": "duration", "dist": "distance"}.get(name, name)
        return f"the route has no '{name}'{_nearest(wanted, [*vars(RouteView), 'vehicle_type'])}"
    if known := struct_class(owner):
        unusable = dict(getattr(known, "_unusable", ()))
        if name in unusable:
            return f"'{name}' holds {unusable[name]}"
        return f"the operator has no '{name}'{_nearest(name, getattr(known, '_names', ()))}"
    return f"'{name}' cannot be compiled here{_remedy(name)}"


def _nearest(name: str, known: Iterable[str]) -> str:
    """A suggestion of the known name closest to a misspelled one, or an empty string."""
    nearest = difflib.get_close_matches(name, [word for word in known if word[0] != "_"], n=1)
    return f". Did you mean '{nearest[0]}'?" if nearest else ""
