"""Reading a source under a run's settings, and keeping its best-known cost apart from it."""

import hashlib
from dataclasses import dataclass
from typing import Any

from cvrp.data.catalog import identify
from cvrp.data.sources import Source
from cvrp.errors import InputError, require_choice, require_positive, require_whole
from cvrp.files.text import decode
from cvrp.files.vrplib import parse_vrplib
from cvrp.model.distances import ROUNDINGS, rounding_rule
from cvrp.model.instance import Instance


@dataclass(frozen=True)
class Reading:
    """The settings that change the problem a file states. None leaves the default."""

    rounding: str | None = None
    max_vehicles: int | str | None = None
    capacity: float | None = None

    def __post_init__(self) -> None:
        if self.rounding is not None:
            require_choice("rounding", self.rounding, ROUNDINGS)
        if isinstance(self.max_vehicles, str):
            require_choice("max_vehicles", self.max_vehicles, ("free", "fewest", "reference"))
        elif self.max_vehicles is not None:
            require_whole("max_vehicles", self.max_vehicles, least=1)
        if self.capacity is not None:
            require_positive("capacity", self.capacity)


@dataclass(frozen=True)
class Reference:
    """What results are measured against. Plugins never see it."""

    sha256: str
    best_known: float | None = None
    fleet: int | None = None

    def gap(self, cost: float) -> float | None:
        """Percent above the best known."""
        return None if self.best_known is None else 100 * (cost / self.best_known - 1)

    def note(self, vehicles: int) -> str:
        """A warning, where the gap compares different fleets."""
        if self.best_known is None or self.fleet in (None, vehicles):
            return ""
        return f"the best known assumes {self.fleet} vehicles; this solution has {vehicles}"


def load(source: Source, reading: Reading) -> tuple[Instance, Reference]:
    """Read an instance."""
    content = source.content()
    try:
        return _interpret(content, source.name, reading)
    except InputError as error:
        separator = " " if str(error).startswith("line ") else ": "
        raise InputError(f"{source}{separator}{error}") from None


def _interpret(content: bytes, name: str, reading: Reading) -> tuple[Instance, Reference]:
    sha256 = hashlib.sha256(content).hexdigest()
    listing = identify(sha256)
    stated = parse_vrplib(decode(content), listing.depot if listing else None)
    capacity = reading.capacity or stated.get("capacity")
    if capacity is None:
        raise InputError("CAPACITY is missing; add it to the file, or pass capacity=")
    rounding = reading.rounding or (listing.rounding if listing else "file")
    limits: dict[int | str | None, int | None] = {
        None: stated.get("max_vehicles"),
        "fewest": stated.get("max_vehicles"),
        "free": None,
        "reference": listing.fleet if listing else None,
    }
    chosen: dict[str, Any] = {
        "name": name,
        "capacity": capacity,
        "rounding": rounding,
        "max_vehicles": limits.get(reading.max_vehicles, reading.max_vehicles),
        "minimize_vehicles": reading.max_vehicles == "fewest",
    }
    instance = Instance(**(stated | chosen))
    if (
        listing is not None
        and capacity == stated["capacity"]
        and rounding_rule(instance.metric, rounding)
        == rounding_rule(instance.metric, listing.rounding)
    ):
        return instance, Reference(sha256, listing.cost, listing.fleet)
    return instance, Reference(sha256)
