"""Columns that are not read, but look like a limit: each is refused or warned of."""

import re

from cvrp.files.tables.day.remarks import unlimited_loads
from cvrp.files.tables.day.window_columns import window_doubt
from cvrp.files.tables.spellings import all_words
from cvrp.files.tables.table import NO, Table
from cvrp.files.tables.units import load_unit_in

_REFUSED = {
    "breaks": r"(lunch|breaks?|pause)( (break|time|start|end|duration|length|from|to|min\w*))*",
    "reloads": r"(max )?(reloads?|trips|tours)( per day)?|multi ?trip|reload (time|depots?)( min)?",
    "paired pickups and deliveries": r"pair(ed)?( id| with)?|pickup (index|pair)|delivery index",
}
_LIMIT = re.compile(
    r"\b(max|maximum|limits?|capacity|priority|restrictions?|restricted|skills?|needs?|requires?"
    r"|required|requirements|cold|chilled|frozen|refrigerat\w+|hazmat|hazardous|adr|tail ?lift"
    r"|lift ?gate|loading|precedence|sequence)\b"
)
_VEHICLES_LIMIT = re.compile(
    r"\b(speed|range|zones?|territory|region|height|width|length|hours?|time|shift|start|end|cost"
    r"|rate|min|overtime|battery)\b"
)


def check_other_columns(table: Table) -> None:
    """Refuse the fleet's columns of what cvrp does not model, and warn of all possible limits."""
    header, is_fleet = table.header, table.header.prefix == "fleet."
    for column in table.undecided:
        title, entries = table.title(column), table.entries(column)
        text, aside = " ".join(all_words(title)), f"'columns={header.key('other')}:{title}'"
        is_told = any(f"'{title}'" in doubt for doubt in table.doubts)
        if is_told or {entry.casefold() for entry in entries} <= NO:
            continue
        feature = next((name for name, form in _REFUSED.items() if re.fullmatch(form, text)), None)
        if feature and is_fleet:
            raise header.row.error(
                f"the column '{title}' means {feature}, which cvrp does not model; to plan "
                f"without, add {aside}"
            )
        if feature:
            table.doubts.append(f"'{title}' may mean {feature}, which cvrp does not model")
        elif column in header.every("date") and len(entries) > 1:
            table.doubts.append(
                f"'{title}' differs between the orders, but all are planned together"
            )
        elif column in header.every("needs") or (
            column in header.every("vehicle") and len(entries) > 1
        ):
            table.doubts.append(f"'{title}' is unused, as it needs a table of vehicles in fleet=")
        elif (
            "window" not in header.off and (doubt := window_doubt(title, entries)) and not is_fleet
        ):
            table.doubts.append(doubt)
        elif not is_fleet and load_unit_in(title) and table.is_numeric(column):
            table.doubts += unlimited_loads(table, [column] * ("demand" not in header.choices))
        elif _LIMIT.search(text) or (is_fleet and _VEHICLES_LIMIT.search(text)):
            table.doubts.append(
                f"'{title}' looks like a limit, but is unused, so routes may break it; give it a "
                f"role with columns=, or silence this with {aside}"
            )
