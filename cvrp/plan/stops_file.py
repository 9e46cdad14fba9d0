"""A plan as a table of stops, under the user's own names."""

import csv
import io
import re
from typing import Any

from cvrp.formats.results.cells import spreadsheet_cell
from cvrp.plan.sheets import Plan

_NEGATIVE = re.compile(r"-\d+(\.\d+)?")


def format_stops(plan: Plan) -> str:
    """A row for each stop, from the depot on, and then for each order that is left out."""
    text = io.StringIO()
    rows = [plan.table, *zip(*plan.table.values(), strict=True)]
    csv.writer(text, lineterminator="\n").writerows(map(_cell, row) for row in rows)
    # Excel reads accents as UTF-8 only after a byte-order mark.
    return text.getvalue() if text.getvalue().isascii() else "\ufeff" + text.getvalue()


def _cell(value: Any) -> str:
    return (
        value if isinstance(value, str) and _NEGATIVE.fullmatch(value) else spreadsheet_cell(value)
    )
