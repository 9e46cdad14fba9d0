"""Opening a table of orders, and the files, frames or arrays that go with it."""

import json
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from cvrp.errors import InputError
from cvrp.formats.questions import OpenQuestionsError, Question, read_with_answers
from cvrp.formats.stated import Stated, blaming
from cvrp.formats.tables.choices import choices_for, parse_columns
from cvrp.formats.tables.day.assembly import parse_day
from cvrp.formats.tables.header import find_header
from cvrp.formats.tables.keys import Keys, by_profile
from cvrp.formats.tables.matrices.answers import parse_answers
from cvrp.formats.tables.matrices.travel import Given, Sources
from cvrp.formats.tables.meanings import names_a_limit
from cvrp.formats.tables.roles import DEPOTS, FLEET, ORDERS
from cvrp.formats.tables.sheets import Sheet, read_sheets, sheet_of_frame
from cvrp.formats.tables.table import Table
from cvrp.formats.text import code_page_doubts, decode, unpack
from cvrp.instances.reading import OFF, Reading
from cvrp.roads.server import Server

_JSON = re.compile(rb"[\xef\xbb\xbf\xff\xfe\0\s]*\{")
# The titles by which a workbook's sheets are known.
_TITLES = {
    FLEET: re.compile(r"(?i)\W*(fleet|vehicles?|trucks?|vans?|fahrzeuge|flotte|flotta|veicoli)\b"),
    DEPOTS: re.compile(r"(?i)\W*(d[eé]p[oô]ts?|warehouses?|hubs?|lager|depositi)\b"),
}


def parse_tables(
    orders: Any,
    others: Mapping[str, Any],
    reading: Reading,
    offline: bool = False,
    is_accepted: bool = False,
) -> Stated:
    """Read a day. ``others`` has what the keys name, under names like those of ``Reading.files``.

    Each table is a file's content or a DataFrame. A matrix may also be an array. If ``offline``,
    no server is asked. If ``is_accepted``, a run has read them before, and nothing is asked.
    """
    if reading.roads is not None and others.keys() - _TITLES.keys():
        raise InputError("roads= gives distances and durations, so leave out those two keys")
    files = _Files(orders, others, reading)

    def read(answers: dict[str, Any]) -> Stated:
        return files.read(replace(reading, **answers), offline, is_accepted)

    try:
        return read_with_answers(read, reading.columns, is_accepted)
    except InputError as error:
        if not files.guessed or str(error).isascii():
            raise
        raise InputError(f"{code_page_doubts(files.guessed)[0]}\n{error}") from None


class _Files:
    """Opens each file once, in the code page of the orders, so that names in them match."""

    def __init__(self, orders: Any, others: Mapping[str, Any], reading: Reading) -> None:
        self._encoding, self.guessed = reading.encoding, ""
        self._own = self._sheets(orders)
        self.guessed = next((sheet.guessed for sheet in self._own), "")
        self._others: dict[str, Given] = {}
        for name, given in others.items():
            setting, colon, profile = name.partition(":")
            typed = reading.paths.get(name)
            shown = f"{setting}={profile}{colon}{typed}" if typed else f"the {setting} {profile}"
            with blaming(key := shown.strip()):
                content = self._sheets(given) if name in _TITLES else self._matrix(given)
            self._others[name] = Given(key, content)

    def _sheets(self, given: Any) -> list[Sheet]:
        if isinstance(given, bytes):
            return read_sheets(unpack(given), self._encoding or self.guessed or None)
        return [sheet_of_frame(given)]

    def _matrix(self, given: Any) -> Any:
        if isinstance(given, bytes) and _JSON.match(given := unpack(given)):
            try:
                return json.loads(decode(given))
            except (ValueError, RecursionError) as error:
                raise InputError(f"this is no valid JSON: {error}") from None
        is_table = isinstance(given, bytes) or hasattr(given, "itertuples")
        return self._sheets(given) if is_table else given

    def read(self, reading: Reading, offline: bool, is_accepted: bool) -> Stated:
        chosen = parse_columns(reading.columns) if reading.columns else {}
        roads, unit = by_profile(reading.roads), " ".join(chosen.get("durations", ()))
        sources = {
            name: Sources(
                self._others.get(f"distances:{name}".rstrip(":")),
                self._others.get(f"durations:{name}".rstrip(":")),
                Server(roads[name], offline, is_checked=is_accepted) if name in roads else None,
                unit,
                parse_answers(chosen),
            )
            for name in {"", *roads, *(key.partition(":")[2] for key in self._others)}
        }
        fleet, depots = (self._side(name, reading, chosen) for name in _TITLES)
        sheets = [own for own in self._own if not any(t.match(own.title) for t in _TITLES.values())]
        sheets = self._own if reading.sheet is not None or not sheets else sheets
        header = find_header(sheets, ORDERS, choices_for(ORDERS, chosen), reading.sheet)
        for own in sheets if reading.sheet is None else ():
            if own is not header.sheet and names_a_limit(own.title):
                text = (
                    f"the sheet '{own.title}' is not read; state it in columns of the other tables"
                )
                raise OpenQuestionsError(Question(text, f"sheet={header.sheet.title}"))
        orders = Table(header, "", reading.decimal, any(own.matrices for own in sources.values()))
        keys = Keys(*(getattr(reading, name) for name in Keys._fields))
        return parse_day(orders, fleet, depots, sources, keys)

    def _side(self, name: str, reading: Reading, chosen: Mapping[str, Any]) -> Table | None:
        """The table of vehicles or of depots: the one that its key names, or a sheet so titled."""
        key, sheets = self._others.get(name, ("", self._own))
        titled = [own for own in sheets if _TITLES[name].match(own.title) and any(own.rows())]
        if not key:
            is_off = getattr(reading, name) == OFF or (name == DEPOTS and reading.depot is not None)
            titled = [own for own in titled if own.title != reading.sheet][:1]
            if is_off or len(sheets) == 1 or not titled:
                return None
            key = f"the sheet '{titled[0].title}'"
            if name == FLEET and reading.capacity is not None:
                text = f"both {key} and capacity= state the vehicles; to use the sheet, leave out "
                text += "capacity=, or name this workbook in fleet="
                raise OpenQuestionsError(Question(text, "fleet=none"))
        with blaming(key):
            header = find_header(titled or sheets, name, choices_for(name, chosen), None)
            return Table(header, key, reading.decimal)
