"""Reading a source under a run's settings, and keeping its best-known cost apart from it."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from cvrp.data.catalog import Listing, identify
from cvrp.data.reading import Reading
from cvrp.data.settings import apply_settings, day_doubts, require_distances_survive
from cvrp.data.sources import Source
from cvrp.errors import InputError
from cvrp.files.matrix_placeholders import MIRRORED, mirror_triangle
from cvrp.files.npz.archives import is_archive, parse_archive
from cvrp.files.npz.batch import parse_member
from cvrp.files.npz.snapshot import content_hash, is_snapshot, parse_snapshot
from cvrp.files.stated import Stated
from cvrp.files.tables.customers import RoadFile, parse_customers
from cvrp.files.tables.header import find_header, parse_columns
from cvrp.files.tables.labels import Naming
from cvrp.files.tables.roads import Roads, array_roads, parse_roads, road_labels
from cvrp.files.tables.service import Day
from cvrp.files.tables.sheets import ZIP_MARK, Sheet, read_sheets, sheet_of_frame
from cvrp.files.text import code_page_doubts, decode, decode_telling, read_bytes, unpack
from cvrp.files.vrplib.reader import is_instance_text, parse_vrplib
from cvrp.model.arrays import as_floats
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


class Remarks(NamedTuple):
    """What to tell the user: how a table was read (or nothing), and what they should check."""

    summary: str
    doubts: list[str]


def load(source: Source, reading: Reading) -> tuple[Instance, Reference]:
    """Read an instance that a run has accepted before."""
    return _load(source, reading)[:2]


def load_with_remarks(source: Source, reading: Reading) -> tuple[Instance, Reference, Remarks]:
    """Read an instance for the first time, when the user is there to be told or asked."""
    instance, reference, remarks = _load(source, reading)
    is_archived = source.path is not None and source.path.suffix.lower() == ".npz"
    if reading.rounding is None and not is_archived and identify(reference.sha256) is None:
        with _blaming(source):
            require_distances_survive(instance)
    return instance, reference, remarks


def _load(source: Source, reading: Reading) -> tuple[Instance, Reference, Remarks]:
    """The hash is that of the unpacked file, and covers any road matrix."""
    packed = source.content()
    with _blaming(source):
        content = unpack(packed)
    if is_archive(content) or str(source.path).lower().endswith(".npz"):
        return _load_archived(source, content, reading)
    digest = hashlib.sha256(content)
    roads = None if reading.matrix_path is None else source.read(reading.matrix_path)
    digest.update(roads or b"")
    listing = identify(digest.hexdigest())
    with _blaming(source):
        if not _is_vrplib(source, content):
            stated = _parse_table(content, roads, reading)
        elif roads is None:
            stated = _parse_instance(content, reading, listing)
        else:
            raise InputError("distances= goes with a customer table, but this is a VRPLIB file")
        instance = apply_settings(stated, source.name, reading, listing)
    reference = Reference(digest.hexdigest())
    if (
        listing is not None
        and reading.capacity in (None, stated.fields.get("capacity"))
        and not (instance.features and (reading.speed or reading.service))
        and (reading.shift, reading.max_length) == (None, None)
        and not (instance.open_routes or instance.vehicle_cost)
        and rounding_rule(instance.metric, instance.rounding)
        == rounding_rule(instance.metric, listing.rounding)
    ):
        reference = Reference(digest.hexdigest(), listing.cost, listing.fleet)
    return instance, reference, _remarks(source, stated, reading)


def _load_archived(
    source: Source, content: bytes, reading: Reading
) -> tuple[Instance, Reference, Remarks]:
    """The hash is that of the instance's own numbers, so a batch may grow."""
    with _blaming(source):
        if reading.distances is not None:
            raise InputError("distances= goes with a customer table, but this is a .npz file")
        arrays = parse_archive(content)
        if is_snapshot(arrays):
            stated = parse_snapshot(arrays)
        else:
            stated = parse_member(arrays, source.member or 0)
        instance = apply_settings(stated, source.name, reading, None)
    return instance, Reference(content_hash(stated.fields)), _remarks(source.path, stated, reading)


def load_frames(table: Any, distances: Any, reading: Reading) -> tuple[Instance, Remarks]:
    """Read a table and its distances. Each is a DataFrame or a path; the second, also an array."""

    def content(given: Any) -> Any:
        is_path = isinstance(given, str | os.PathLike)
        return read_bytes(Path(given).expanduser()) if is_path else given

    stated = _parse_table(content(table), content(distances), reading)
    shown = os.fspath(table) if isinstance(table, str | os.PathLike) else "the table"
    return apply_settings(stated, "table", reading, None), _remarks(shown, stated, reading)


def _remarks(file: object, stated: Stated, reading: Reading) -> Remarks:
    summary = f"Read {file}: " + "\n  ".join(stated.summary) if stated.summary else ""
    return Remarks(
        summary, [f"{file}: {doubt}" for doubt in (*stated.doubts, *day_doubts(stated, reading))]
    )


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


def _parse_instance(content: bytes, reading: Reading, listing: Listing | None) -> Stated:
    text, guessed = decode_telling(content, reading.encoding)
    stated = parse_vrplib(text, listing.depot if listing else None)
    doubts = code_page_doubts(guessed) if "names" in stated.fields else []
    if "matrix" in stated.fields and mirror_triangle(stated.fields["matrix"]):
        doubts.append(MIRRORED)
    return stated._replace(doubts=[*stated.doubts, *doubts])


def _parse_table(table: Any, roads: Any, reading: Reading) -> Stated:
    """Each of the two is a file's content or a DataFrame. ``roads`` may be an array, or None."""

    def sheets(given: Any, encoding: str | None) -> list[Sheet]:
        if isinstance(given, bytes):
            return read_sheets(unpack(given), encoding)
        return [sheet_of_frame(given)]

    @cache
    def road_sheets() -> list[Sheet]:
        if not isinstance(roads, bytes) and not hasattr(roads, "itertuples"):
            return []
        with _blaming(f"distances={reading.distances or ''}"):
            # Labels match names only if both are read in one code page.
            return sheets(roads, reading.encoding or guessed or None)

    def read_roads(namings: list[Naming], nodes: int) -> Roads:
        own = road_sheets()
        with _blaming(f"distances={reading.distances or ''}"):
            if own or isinstance(roads, bytes):
                return parse_roads(own, namings, nodes, reading.decimal)
            return array_roads(as_floats("the distances", roads), nodes)

    chosen = {} if reading.columns is None else parse_columns(reading.columns)
    found = sheets(table, reading.encoding)
    guessed = next((sheet.guessed for sheet in found), "")
    road_file = None if roads is None else RoadFile(read_roads, lambda: road_labels(road_sheets()))
    has_speed, has_shift = reading.speed is not None, reading.shift is not None
    day = Day(has_speed, has_shift, reading.service, bool(reading.open_routes))
    try:
        header = find_header(found, chosen, reading.sheet)
        return parse_customers(header, reading.decimal, road_file, day)
    except InputError as error:
        if not guessed or str(error).isascii():
            raise
        raise InputError(f"{error}\n{code_page_doubts(guessed)[0].capitalize()}") from None
