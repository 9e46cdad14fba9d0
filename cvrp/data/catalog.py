"""The public benchmark sets and their best-known costs."""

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
    sets = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    return {
        name: Listing(
            name, set_name, about["credit"], f"{about['url']}/{name}.vrp", about["rounding"], **row
        )
        for set_name, about in sets.items()
        for name, row in about["instances"].items()
    }


def public_sets() -> dict[str, list[Listing]]:
    """The instances of each set."""
    sets: dict[str, list[Listing]] = {}
    for listing in listings().values():
        sets.setdefault(listing.set_name, []).append(listing)
    return sets


def identify(sha256: str) -> Listing | None:
    """The public instance with this content, wherever its file lies."""
    return next((listing for listing in listings().values() if listing.sha256 == sha256), None)
