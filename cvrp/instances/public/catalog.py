"""The public benchmark sets and their best-known costs."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path


@dataclass(frozen=True)
class Listing:
    """What the catalog knows of one instance. ``catalog.toml`` explains the fields."""

    name: str
    set_name: str
    credit: str
    url: str
    rounding: str
    customers: int
    sha256: str
    cost: float | None = None
    fleet: int | None = None
    depot: int | None = None
    stated: bool = False


@cache
def listings() -> dict[str, Listing]:
    """Every public instance, by name."""
    return {listing.name: listing for listing in _sets_with("")}


def public_sets() -> dict[str, list[Listing]]:
    """The instances of each set."""
    sets: dict[str, list[Listing]] = {}
    for listing in _sets_with(""):
        sets.setdefault(listing.set_name, []).append(listing)
    return sets


def named(name: str) -> list[Listing]:
    """The instances of the set with this name, or the one instance with this name, or none."""
    key = f'"{name}"' if "." in name else name
    return _sets_with(f"[{name}.instances]") or [
        listing for listing in _sets_with(f"\n{key} = {{") if listing.name == name
    ]


def identify(sha256: str) -> Listing | None:
    """The public instance with this content, wherever its file lies."""
    return next((listing for listing in _sets_with(sha256) if listing.sha256 == sha256), None)


def _sets_with(text: str) -> list[Listing]:
    """The instances of those sets whose TOML contains ``text``. Parsing all sets would be slow."""
    return [listing for table in _set_tables() if text in table for listing in _parse_set(table)]


@cache
def _set_tables() -> list[str]:
    text = Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")
    return re.split(r"\n(?=\[[\w-]+\]\n)", text)[1:]


@cache
def _parse_set(table: str) -> list[Listing]:
    ((set_name, about),) = tomllib.loads(table).items()
    url = about["url"] + "/{name}" + about.get("suffix", ".vrp")
    prefix = about.get("prefix", "")
    return [
        Listing(
            name,
            set_name,
            about["credit"],
            url.format(size=row["customers"] // 100 * 100, name=name.removeprefix(prefix)),
            about["rounding"],
            **row,
        )
        for name, row in about["instances"].items()
    ]
