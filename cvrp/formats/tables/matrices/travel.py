"""The distances and the driving times of a day: from files, from arrays, or from a server."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from cvrp.errors import InputError
from cvrp.formats.questions import Question
from cvrp.formats.stated import blaming
from cvrp.formats.tables.keys import Keys
from cvrp.formats.tables.matrices.answers import Answers
from cvrp.formats.tables.matrices.labels import Naming
from cvrp.formats.tables.matrices.road_matrix import likely_sheets
from cvrp.formats.tables.matrices.road_pairs import is_distance, is_duration
from cvrp.formats.tables.matrices.roads import Form, Roads, array_roads, parse_roads, road_labels
from cvrp.formats.tables.sheets import Row, Sheet, label
from cvrp.formats.tables.units import length_unit_in
from cvrp.formats.tables.words import all_words, folded
from cvrp.model.arrays import as_floats
from cvrp.model.closed_roads import placeholders, replace_infinities
from cvrp.notation.clock import parse_moment
from cvrp.notation.durations import UNITS
from cvrp.roads.reply import RoadTable, parse_reply
from cvrp.roads.server import Server
from cvrp.roads.table import ask_table

# The kilometres and the minutes that stand for a road that OSRM gives as closed. The hashes of
# stored runs cover this number.
_CLOSED = 999_999.0
_CLOCK_CELL = re.compile(r"(\d+ days?,? )?\d+:\d\d(:\d\d(\.\d+)?)?")


class Given(NamedTuple):
    """A key as messages show it, and its content: a list of sheets, OSRM's reply, or an array."""

    key: str
    content: Any

    @property
    def sheets(self) -> list[Sheet]:
        own = self.content
        return own if isinstance(own, list) and all(isinstance(s, Sheet) for s in own) else []


class Sources(NamedTuple):
    """What ``distances=``, ``durations=`` and ``roads=`` name; and what ``columns=`` says of it."""

    distances: Given | None = None
    durations: Given | None = None
    server: Server | None = None
    time_unit: str = ""
    answers: Answers = Answers()

    @property
    def has_matrix(self) -> bool:
        return bool(self.distances or self.durations)

    @property
    def matrices(self) -> int:
        """How many matrices there will be. OSRM gives two."""
        given = [own for own in (self.distances, self.durations) if own]
        return 2 if self.server or any(isinstance(g.content, dict) for g in given) else len(given)

    def labels(self) -> set[str]:
        given = self.distances or self.durations
        return road_labels(given.sheets) if given else set()


@dataclass
class Travel:
    """Matrices between the rows of a table, either of which may be missing.

    ``unit`` is that of the distances, if it is known. ``column`` is the table's column that has the
    labels, and ``moved`` the metres from each place to its road. ``told`` says each one's source,
    and ``notes`` are further lines for the summary. ``computed`` names the matrices of OSRM.
    """

    distances: np.ndarray | None = None
    durations: np.ndarray | None = None
    unit: str = ""
    column: int | None = None
    moved: np.ndarray = field(default_factory=lambda: np.zeros(0))
    told: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    computed: set[str] = field(default_factory=set)
    doubts: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)


def ask_server(server: Server, degrees: np.ndarray, called: Callable[[int], str]) -> Travel:
    with blaming(f"roads={server.url}"):
        table, doubts = ask_table(server, degrees, called)
        travel = _from_osrm(table, len(degrees), server.url)
    travel.doubts += doubts
    return travel


def read_travel(
    sources: Sources, namings: Sequence[Naming], nodes: int, keys: Keys, is_timed: bool
) -> Travel:
    """Read the files. ``is_timed`` says whether the day cannot be planned without times."""
    travel, reader = Travel(), _Reader(namings, nodes, keys.decimal, sources)
    if given := sources.distances:
        with blaming(given.key):
            if isinstance(given.content, dict):
                travel = _from_osrm(parse_reply(given.content), nodes, "OSRM's reply")
            elif times := reader.distances(given, travel):
                _durations_beside(given, times, travel, reader, sources, keys, is_timed)
    if given := sources.durations:
        with blaming(given.key):
            if isinstance(given.content, dict):
                own = _from_osrm(parse_reply(given.content), nodes, "OSRM's reply")
                if own.durations is None:
                    raise InputError("the reply has no durations")
                travel = own if travel.distances is None else travel
                travel.durations, travel.told["durations"] = own.durations, own.told["durations"]
                travel.computed.add("durations")
                travel.moved = own.moved if len(own.moved) else travel.moved
            elif reader.durations(given, travel) and travel.distances is None:
                reader.distances(given, travel)
    return travel


def _durations_beside(
    given: Given,
    title: str,
    travel: Travel,
    reader: "_Reader",
    sources: Sources,
    keys: Keys,
    is_timed: bool,
) -> None:
    """Take the durations of a list of pairs, unless a key gives the driving times."""
    if sources.durations or sources.answers.without_durations:
        return
    if keys.speed is not None:
        text = (
            f"both speed= and '{title}' in {given.key} give the driving times; leave out speed=, "
            "or switch that column off with durations:none"
        )
        travel.questions.append(Question(text, "durations:none"))
    else:
        try:
            reader.durations(given, travel)
        except InputError:
            if is_timed:
                raise


def _from_osrm(table: RoadTable, nodes: int, source: str) -> Travel:
    travel = Travel(moved=table.moved if len(table.moved) == nodes else np.zeros(0))
    for name, unit in (("distances", "kilometres"), ("durations", "minutes")):
        if not (matrix := getattr(table, name)).size:
            continue
        if matrix.shape != (nodes, nodes):
            raise InputError(
                f"the reply has {matrix.shape[0]} rows of {matrix.shape[1]} {name}, but the table "
                f"has {nodes} places with its depots; ask for all of them, in the table's order"
            )
        np.fill_diagonal(matrix, 0.0)
        setattr(travel, name, np.nan_to_num(matrix, copy=False, nan=_CLOSED))
        travel.told[name] = f"from {source}, in {unit}"
        travel.computed.add(name)
    travel.unit = "km" * (travel.distances is not None)
    return travel


class _Reader(NamedTuple):
    """Reads sheets and arrays for the rows of one table."""

    namings: Sequence[Naming]
    nodes: int
    decimal: str | None
    sources: Sources

    def distances(self, given: Given, travel: Travel) -> str | None:
        """Set the distances, and return the header of any durations that stand beside them."""
        roads, heading = self._read(given, timed=False)
        travel.distances, travel.column, travel.unit = (
            roads.matrix,
            roads.column,
            length_unit_in(heading),
        )
        travel.told["distances"] = f"from {roads.summary}, in {travel.unit or 'its own unit'}"
        travel.questions += roads.questions
        return next(filter(is_duration, roads.beside), None)

    def durations(self, given: Given, travel: Travel) -> bool:
        """Set the durations, and return whether distances stand beside them."""
        has_clock = any(map(_has_clock_cells, given.sheets))
        if has_clock:
            sheets = [
                own._replace(rows=partial(_in_minutes, own.rows))
                for own in given.sheets
                if _has_clock_cells(own)
            ]
            given = given._replace(content=sheets)
        roads, heading = self._read(given, timed=True)
        stated = all_words(self.sources.time_unit or heading)
        units = {word for word in stated if word in UNITS} - {"m"}
        if has_clock or not (given.sheets or units):
            unit, size = "hours:minutes" if has_clock else "minutes", 1.0
        elif len({UNITS[word] for word in units}) == 1:
            size = UNITS[unit := min(units)]
        else:
            where = "in the matrix's corner" if roads.title is None else f"beside '{roads.title}'"
            raise InputError(
                f"the durations state no unit; write minutes, seconds or hours {where}, or give "
                "the unit with columns=durations:min"
            )
        travel.durations = _scaled(roads.matrix, size)
        travel.told["durations"] = f"from {roads.summary}, in {unit}"
        travel.column = roads.column if travel.column is None else travel.column
        travel.questions += roads.questions
        travel.computed.discard("durations")
        return any(map(is_distance, roads.beside))

    def _read(self, given: Given, timed: bool) -> tuple[Roads, str]:
        """The matrix, and the text that heads it."""
        if not given.sheets:
            return array_roads(as_floats("the matrix", given.content), self.nodes), ""
        headings = {sheet: self._heading(sheet) for sheet in likely_sheets(given.sheets)}
        suits = is_duration if timed else is_distance
        named = [own for own, heading in headings.items() if own.title and suits(heading)]
        sheets = named if len(named) == 1 else given.sheets
        form = Form(self.decimal, timed, self.sources.answers.missing)
        roads = parse_roads(sheets, self.namings, self.nodes, form)
        heading = headings[sheets[0]] if len(named) == 1 else " ".join(headings.values())
        return roads, heading if roads.title is None else roads.title

    def _heading(self, sheet: Sheet) -> str:
        """A sheet's title, the lines above its matrix, and the matrix's corner."""
        labels, texts = {folded(own) for naming in self.namings for own in naming.labels}, []
        for row in islice(sheet.rows(), 5):
            texts += [text for text in [label(row.cell(0))] if folded(text) not in labels]
            if row.width >= min(self.nodes, 3):
                break
        return " ".join([sheet.title[:40], *texts])


def _scaled(matrix: np.ndarray, factor: float) -> np.ndarray:
    """Change the unit in place. Closed roads stay closed, though 99999 / 60 is no placeholder."""
    if factor != 1:
        if (closed := placeholders(matrix)) is not None:
            matrix[closed] = np.inf
        matrix *= factor
        replace_infinities(matrix)
    return matrix


def _has_clock_cells(sheet: Sheet) -> bool:
    cells = (cell for row in islice(sheet.rows(), 8) for cell in row.cells[1:9])
    return sum(isinstance(c, str) and bool(_CLOCK_CELL.fullmatch(c)) for c in cells) > 1


def _in_minutes(rows: Callable[[], Iterator[Row]]) -> Iterator[Row]:
    """The rows with each cell such as ``0:05:30`` as a number of minutes."""

    @cache
    def converted(cell: Any) -> Any:
        moment = isinstance(cell, str) and _CLOCK_CELL.fullmatch(cell) and parse_moment(cell)
        return float(moment.minutes or 0) if moment else cell

    return (Row(row.line, [*map(converted, row.cells)]) for row in rows())
