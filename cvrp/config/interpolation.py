"""``${…}`` in the value of any key, with OmegaConf's resolvers and Hydra's."""

import os
import re
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from datetime import datetime
from typing import Any

from omegaconf import OmegaConf
from omegaconf.errors import GrammarParseError, OmegaConfBaseException

from cvrp.config.overrides import GROUPS, TEXT_KEYS, flatten, parse_overrides
from cvrp.errors import InputError

_PATH_KEYS = ("instance", "output", "start", "distances")
_MOMENT = "_moment_"
_HYDRA_HAS = "${hydra:runtime.cwd}, ${hydra:runtime.choices.GROUP} and ${hydra:job.name}"

# Whether a key takes this text as it is.
TakesText = Callable[[str, str], bool]


class Resolver:
    """Resolves ``${…}`` in all configs of one command, with one cache and one time for ``now``."""

    def __init__(self) -> None:
        self._cache: Any = None
        self._moment = datetime.now()

    def resolve(
        self,
        config: Mapping[str, Any],
        keys: Collection[str],
        choices: Mapping[str, str] | None = None,
        takes_text: TakesText = lambda key, text: True,
    ) -> dict[str, Any]:
        """The values of some top-level keys. They may refer to any key, and to the chosen options.

        Text that results, such as a variable's, is read as a typed value if its key needs one.
        """
        wanted = {key: config[key] for key in keys if key in config}
        if "${" not in repr(wanted):
            return wanted
        _register_resolvers()
        hydra = {"job": {"name": "cvrp"}, "runtime": {"cwd": os.getcwd(), "choices": choices or {}}}
        try:
            scope = _prepared({**config, "hydra": hydra}, "", choices or {})
            root = OmegaConf.create(scope | {_MOMENT: self._moment}, flags={"allow_objects": True})
            if self._cache is not None:
                OmegaConf.set_cache(root, self._cache)
            found = {key: _resolved(root, key, key, v, takes_text) for key, v in wanted.items()}
        except OmegaConfBaseException as error:
            raise InputError(_explanation(error)) from error
        self._cache = OmegaConf.get_cache(root)
        return found

    def texts(self, options: Mapping[str, str]) -> dict[str, str]:
        """Resolve values that stay text. A key whose value comes out as null is dropped."""
        tree: dict[str, Any] = {}
        for key, text in options.items():
            parent, _, name = key.rpartition(".")
            (tree.setdefault(parent, {}) if parent else tree)[name] = text
        resolved = flatten(self.resolve(tree, tree))
        return {key: str(value) for key, value in resolved.items() if value is not None}


def _register_resolvers() -> None:
    """Register Hydra's resolvers with OmegaConf, unless a running Hydra application already has."""
    if not OmegaConf.has_resolver("now"):
        from hydra.core.utils import setup_globals

        setup_globals()
    if not OmegaConf.has_resolver("cvrp.now"):
        OmegaConf.register_new_resolver("cvrp.now", _now)


def _now(pattern: str, *, _root_: Any) -> str:
    """A replacement for Hydra's ``now`` that gives the same time for every pattern."""
    return _root_[_MOMENT].strftime(pattern)


def _is_interpolation(key: str, value: Any) -> bool:
    """Whether a value has ``${`` to resolve. The path of an existing file is taken literally."""
    if not (isinstance(value, str) and "${" in value):
        return False
    return not (key in _PATH_KEYS and os.path.exists(os.path.expanduser(value)))


def _prepared(value: Any, key: str, choices: Mapping[str, str]) -> Any:
    """Rewrite ``${hydra:…}`` to refer to the config itself, because no Hydra job is running."""
    if isinstance(value, dict):
        return {k: _prepared(v, f"{key}.{k}".lstrip("."), choices) for k, v in value.items()}
    if isinstance(value, list):
        return [_prepared(item, key, choices) for item in value]
    if not _is_interpolation(key, value):
        return literal(value)

    def rewrite(match: re.Match[str]) -> str:
        escaped, name, end = len(match[1]) % 2, match[2], match[3]
        if not escaped and (name, end) == ("hydra", ":"):
            return f"{match[1]}${{hydra."
        if not escaped and (name, end) == ("now", ":"):
            return f"{match[1]}${{cvrp.now:"
        if not escaped and name in GROUPS and name in choices and end == "}":
            return f"{match[1]}${{hydra.runtime.choices.{name}}}"
        return match[0]

    return re.sub(r"(\\*)\$\{(\w+)([:}])", rewrite, value)


def literal(value: Any) -> Any:
    """Escape ``${`` in a text, so that resolving leaves it unchanged. Other values stay."""
    return re.sub(r"(\\*)\$\{", r"\1\1\\${", value) if isinstance(value, str) else value


def _resolved(parent: Any, name: Any, key: str, given: Any, takes_text: TakesText) -> Any:
    if isinstance(given, dict):
        node = parent[name]
        return {k: _resolved(node, k, f"{key}.{k}", v, takes_text) for k, v in given.items()}
    if not (_is_interpolation(key, given) or (isinstance(given, list) and "${" in repr(given))):
        return given
    value = parent[name]
    if OmegaConf.is_config(value):
        value = OmegaConf.to_container(value, resolve=True)
    if key in TEXT_KEYS:
        if value == "" or isinstance(value, dict):
            raise InputError(f"{key}= needs a value, but {given} gives {value!r}")
        if isinstance(value, list):
            return ",".join(map(str, value))
        return None if value is None else str(value)
    return as_typed(value) if isinstance(value, str) and not takes_text(key, value) else value


def as_typed(text: str) -> Any:
    """The number, truth value, list or null that the text would be on the command line."""
    with suppress(InputError):
        values = parse_overrides([f"value={text}"])["value"]
        if len(values) == 1 and not isinstance(values[0], str):
            return values[0]
    return text


def _explanation(error: OmegaConfBaseException) -> str:
    cause = str(error).splitlines()[0].rpartition("while resolving interpolation: ")[2].strip('"')
    if isinstance(error, GrammarParseError):
        cause, remedy = "its ${…} is malformed", "For a literal ${, write \\${."
    elif "Environment variable" in cause:
        remedy = "Set it, or give a default: ${oc.env:NAME,default}."
    elif "_now()" in cause or "strftime()" in cause:
        cause, remedy = "${now:…} takes one pattern", "Quote one with a comma: ${now:'%b %d, %Y'}."
    elif "'hydra." in cause:
        remedy = f"Of Hydra's own values, there are only {_HYDRA_HAS}."
    elif "MissingMandatoryValue" in str(error) or "Missing mandatory" in cause:
        cause = f"{cause.rpartition(' ')[2]} has no single value here"
        remedy = "Give it one."
    else:
        remedy = "For a literal ${, write \\${."
    return f"cannot resolve {error.full_key}: {cause.rstrip('.')}. {remedy}"
