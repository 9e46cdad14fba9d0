"""Opening a table of orders, and the files, frames or arrays that go with it."""

import json
import re
from collections.abc import Mapping
from typing import Any

from cvrp.data.reading import OFF, Reading
from cvrp.errors import InputError
from cvrp.files.stated import Stated, blaming
from cvrp.files.tables.choices import choices_for, parse_columns
from cvrp.files.tables.day.assembly import Side, parse_day
from cvrp.files.tables.day.side_spellings import depots_meaning, fleet_meaning
from cvrp.files.tables.header import find_header, find_side_header
from cvrp.files.tables.keys import Keys
from cvrp.files.tables.matrices.travel import Given, Sources
from cvrp.files.tables.sheets import Sheet, read_sheets, sheet_of_frame
from cvrp.files.text import code_page_doubts, decode, unpack
from cvrp.roads.server import Server

_JSON = re.compile(rb"[\xef\xbb\xbf\xff\xfe\0\s]*\{")
_MEANINGS = {"fleet": fleet_meaning, "depots": depots_meaning}
_EXAMPLES = {"fleet": "name,count,capacity", "depots": "name,lat,lon"}
# The titles by which a workbook's sheets are known.
_TITLES = {
    "fleet": re.compile(
        r"(?i)\W*(fleet|vehicles?|trucks?|vans?|fahrzeuge|flotte|flotta|veicoli)\b"
    ),
    "depots": re.compile(r"(?i)\W*(d[eé]p[oô]ts?|warehouses?|hubs?|lager|depositi)\b"),
}


def parse_tables(
    orders: Any, others: Mapping[str, Any], reading: Reading, offline: bool = False
) -> Stated:
    """Read a day. ``others`` has what the keys such as ``fleet=`` name.

    Each table is a file's content or a DataFrame. A matrix may also be an array. If ``offline``,
    no server is asked.
    """
    if reading.roads is not None and others.keys() & {"distances", "durations"}:
        raise InputError("roads= gives distances and durations, so leave out those two keys")
    opener = _Opener(orders, reading)
    try:
        sides = {name: opener.side(name, others) for name in _MEANINGS}
        distances, durations = (opener.matrix(name, others) for name in ("distances", "durations"))
        server = None if reading.roads is None else Server(reading.roads, offline)
        unit = " ".join(opener.chosen.get("durations", ()))
        keys = Keys(*(getattr(reading, name) for name in Keys._fields))
        header = find_header(opener.of_orders, choices_for("", opener.chosen), reading.sheet)
        sources = Sources(distances, durations, server, unit)
        stated = parse_day(header, sides["fleet"], sides["depots"], sources, keys)
    except InputError as error:
        if not opener.guessed or str(error).isascii():
            raise
        raise InputError(f"{error}\n{code_page_doubts(opener.guessed)[0].capitalize()}") from None
    return stated._replace(doubts=[*stated.doubts, *opener.doubts])


class _Opener:
    """Opens the other files in the code page of the orders, so that names in them match."""

    def __init__(self, orders: Any, reading: Reading) -> None:
        self._reading, self.guessed, self.doubts = reading, "", list[str]()
        self.chosen = {} if reading.columns is None else parse_columns(reading.columns)
        self._own = self._sheets(orders)
        self.guessed = next((sheet.guessed for sheet in self._own), "")

    def _sheets(self, given: Any) -> list[Sheet]:
        if isinstance(given, bytes):
            return read_sheets(unpack(given), self._reading.encoding or self.guessed or None)
        return [sheet_of_frame(given)]

    @property
    def of_orders(self) -> list[Sheet]:
        """The sheets that may hold the orders."""
        titled = [own for own in self._own if any(t.match(own.title) for t in _TITLES.values())]
        others = [own for own in self._own if own not in titled]
        return self._own if self._reading.sheet is not None or not others else others

    def _key(self, name: str) -> str:
        given = getattr(self._reading, name)
        return f"{name}={given}" if given else f"the {name}"

    def matrix(self, name: str, others: Mapping[str, Any]) -> Given | None:
        if name not in others:
            return None
        given = others[name]
        with blaming(key := self._key(name)):
            if isinstance(given, bytes) and _JSON.match(given := unpack(given)):
                try:
                    return Given(key, json.loads(decode(given)))
                except (ValueError, RecursionError) as error:
                    raise InputError(f"this is no valid JSON: {error}") from None
            is_table = isinstance(given, bytes) or hasattr(given, "itertuples")
            return Given(key, self._sheets(given) if is_table else given)

    def side(self, name: str, others: Mapping[str, Any]) -> Side | None:
        """The table of vehicles or of depots: the one that its key names, or a sheet so titled."""
        if name in others:
            with blaming(key := self._key(name)):
                sheets = self._sheets(others[name])
            sheets = [own for own in sheets if _TITLES[name].match(own.title)] or sheets
        elif sheets := self._own_sheets(name):
            key = f"the sheet '{sheets[0].title}'"
        else:
            return None
        with blaming(key):
            chosen = choices_for(f"{name}.", self.chosen)
            if header := find_side_header(sheets, chosen, f"{name}.", _MEANINGS[name]):
                return Side(key, header)
            raise InputError(
                f"no row is a header such as {_EXAMPLES[name]}; name your own with "
                f"columns={name}.name:HEADER and the like"
            )

    def _own_sheets(self, name: str) -> list[Sheet]:
        """The workbook's sheet of vehicles or of depots, unless the keys describe the vehicles."""
        reading = self._reading
        sheets = [own for own in self._own if _TITLES[name].match(own.title)]
        sheets = [own for own in sheets if own.title != reading.sheet and next(own.rows(), None)]
        is_off = getattr(reading, name) == OFF or (name == "depots" and reading.depot is not None)
        if is_off or len(self._own) == 1 or not sheets:
            return []
        if name == "fleet" and reading.capacity is not None:
            self.doubts.append(
                f"the sheet '{sheets[0].title}' is unused, as capacity= is given; to use it, name "
                "this workbook in fleet= too"
            )
            return []
        return sheets[:1]
