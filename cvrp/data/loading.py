"""Reading a source under a run's settings, and keeping its best-known cost apart from it."""

import hashlib
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from cvrp.data.catalog import Listing, identify
from cvrp.data.reading import Reading
from cvrp.data.sources import Source
from cvrp.errors import DemandError, InputError
from cvrp.files.stated import Stated
from cvrp.files.tables.customers import parse_customers
from cvrp.files.tables.header import find_header, parse_columns
from cvrp.files.tables.road_matrix import parse_matrix
from cvrp.files.tables.sheets import ZIP_MARK, Sheet, read_sheets, sheet_of_frame
from cvrp.files.text import decode, read_bytes, unpack
from cvrp.files.vrplib import is_instance_text, parse_vrplib
from cvrp.model.distances import rounding_rule
from cvrp.model.instance import Instance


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
    """Read an instance. Its hash is that of the unpacked file, and covers any road matrix."""
    packed = source.content()
    with _blaming(source):
        content = unpack(packed)
    digest = hashlib.sha256(content)
    roads = None if reading.matrix_path is None else source.read(reading.matrix_path)
    digest.update(roads or b"")
    listing = identify(digest.hexdigest())
    with _blaming(source):
        if not _is_vrplib(source, content):
            matrix = None if roads is None else lambda: read_sheets(unpack(roads))
            stated = _parse_table(read_sheets(content), matrix, reading)
        elif roads is None:
            stated = parse_vrplib(decode(content), listing.depot if listing else None)
        else:
            raise InputError("distances= goes with a customer table, but this is a VRPLIB file")
        instance = _instance(stated, source.name, reading, listing)
    if (
        listing is not None
        and instance.capacity == stated.fields["capacity"]
        and rounding_rule(instance.metric, instance.rounding)
        == rounding_rule(instance.metric, listing.rounding)
    ):
        return instance, Reference(digest.hexdigest(), listing.cost, listing.fleet)
    return instance, Reference(digest.hexdigest())


def load_frames(table: Any, distances: Any, reading: Reading) -> Instance:
    """Read a table and its road matrix, each of which is a DataFrame or a path."""

    def sheets(given: Any) -> list[Sheet]:
        if isinstance(given, str | os.PathLike):
            return read_sheets(unpack(read_bytes(Path(given).expanduser())))
        return [sheet_of_frame(given)]

    roads = None if distances is None else lambda: sheets(distances)
    return _instance(_parse_table(sheets(table), roads, reading), "table", reading, None)


@contextmanager
def _blaming(file: object) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        separator = " " if str(error).startswith("line ") else ": "
        raise InputError(f"{file}{separator}{error}") from None


def _is_vrplib(source: Source, content: bytes) -> bool:
    """The content decides; the suffix only chooses the message for a file that is neither."""
    if content.startswith(ZIP_MARK):
        return False
    named = source.path is None or ".vrp" in map(str.lower, source.path.suffixes[-2:])
    head = decode(content[:200_000])
    return is_instance_text(head) or (named and "demand" not in head.lower())


def _parse_table(
    sheets: list[Sheet], roads: Callable[[], list[Sheet]] | None, reading: Reading
) -> Stated:
    def distances(namings: list[list[str]], order: np.ndarray) -> np.ndarray:
        assert roads is not None
        with _blaming(f"distances={reading.distances or ''}"):
            return parse_matrix(roads(), namings, order, reading.decimal)

    chosen = {} if reading.columns is None else parse_columns(reading.columns)
    header = find_header(sheets, chosen, reading.sheet)
    return parse_customers(header, reading.decimal, None if roads is None else distances)


def _instance(found: Stated, name: str, reading: Reading, listing: Listing | None) -> Instance:
    stated = found.fields
    capacity = reading.capacity or stated.get("capacity")
    if capacity is None and "names" in stated:
        raise InputError("a customer table needs capacity=, the load that one vehicle carries")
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
    try:
        return Instance(**(stated | chosen))
    except DemandError as error:
        raise InputError(f"line {found.line_of(error.node)}: {error}") from None
