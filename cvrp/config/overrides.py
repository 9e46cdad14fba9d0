"""``key=value`` words in Hydra's grammar, as the values that each key sweeps over."""

from collections.abc import Iterable
from typing import Any

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override, QuotedString
from hydra.errors import HydraException

from cvrp.data.reading import TEXT_SETTINGS
from cvrp.errors import InputError

# Paths and names stay text: Hydra's grammar would reject accents and act on commas or ${…}.
TEXT_KEYS = ("instance", "output", "start", "tracking.uri", "tracking.experiment", *TEXT_SETTINGS)

Overrides = dict[str, list[Any]]


def parse_overrides(words: Iterable[str]) -> Overrides:
    """Parse words; of two with one key, the later wins."""
    overrides: Overrides = {}
    for word in words:
        key, equals, text = word.lstrip("+").partition("=")
        if key.startswith("~"):
            overrides[key[1:]] = [None]
        elif not equals or not key:
            raise InputError(f"'{word}' is not of the form key=value. See `python -m cvrp --help`.")
        elif not text:
            raise InputError(f"{key}= needs a value")
        elif key in TEXT_KEYS:
            overrides[key] = [None if text == "null" else unquoted(text)]
        else:
            overrides[key] = _values(key, text)
    return overrides


def unquoted(text: str) -> str:
    """Text without the quotes that Hydra's users put around awkward values."""
    quoted = len(text) > 2 and text[0] == text[-1] and text[0] in "'\""
    return text[1:-1] if quoted and text[0] not in text[1:-1] else text


def _values(key: str, text: str) -> list[Any]:
    try:
        override = OverridesParser.create().parse_overrides([f"key={text}"])[0]
    except HydraException as error:
        cause = str(error).splitlines()[0]
        raise InputError(f"cannot read {key}={text}: {cause}") from error
    if not override.is_sweep_override():
        return [override.value()]
    if not (override.is_choice_sweep() or override.is_range_sweep()):
        raise InputError(f"cannot sweep {key}={text}; use a comma list or range(start,stop)")
    values = [_plain(value) for value in override.sweep_iterator()]
    if not values:
        raise InputError(f"{key}={text} sweeps over nothing")
    return values


def _plain(value: Any) -> Any:
    return value.text if isinstance(value, QuotedString) else Override._convert_value(value)


def flatten(tree: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """Nested keys as dotted ones."""
    flat: dict[str, Any] = {}
    for key, value in tree.items():
        if isinstance(value, dict):
            flat |= flatten(value, f"{prefix}{key}.")
        else:
            flat[f"{prefix}{key}"] = value
    return flat
