"""A paper's table of costs: a column for each method, or a row for each run."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cvrp.errors import InputError, require_choice
from cvrp.formats.tables import notation
from cvrp.formats.tables.sheets import Cell, Row, Sheet, label
from cvrp.formats.tables.words import words

_ROLES = {
    "instance": re.compile(r"(instances?|inst|problems?|benchmark|file|name)( name| id)?"),
    "method": re.compile(r"(method|algorithm|solver|heuristic|approach)( name)?"),
    "cost": re.compile(r"(total |best )?(cost|objective|obj|distance|length|value)( value)?"),
    "seed": re.compile(r"seed|run"),
    "time": re.compile(
        r"(run |cpu )?(time|runtime|seconds)( s| sec| seconds| min| minutes| ms| h)?"
    ),
}
# Headers of a wide table that are about the instance, and words that show another quantity.
_NO_METHOD = re.compile(
    r"[nkmq]|no|nr|id|size|dimension|customers|nodes|vehicles|routes|capacity|set|seed|run"
    r"|bks|bkv|best known( \w+)?|opt|optimal|optimum|[lu]b|(lower|upper) bound"
)
_QUANTITY = re.compile(r"gaps?|dev|std|sd|rpd|time|runtime|cpu|secs?|seconds|iter(s|ations?)?")
_UNIT = re.compile(r"%|\((s|min|h|ms)\)", re.IGNORECASE)
_BEST_KNOWN = re.compile(r"bks|bkv|best known( \w+)?|opt|optimal|optimum|ub|upper bound")
# A column whose header names another quantity, as "FJ-GAP" seems to, still holds a method's costs
# if each of its values is between these multiples of the row's lowest cost.
_LIKE_A_COST = (0.9, 2.0)
_SUMMARY = re.compile(r"(avg|average|mean|median|total|sum|min|max)\b.*", re.IGNORECASE)
_MISSING = re.compile(
    r"[-\u2013\u2014]*|n/?a|n\.a\.|nan|none|null|inf|oom|t/?o|timeout", re.IGNORECASE
)
_FOOTNOTE_MARKS = "*\u2217\u2020\u2021 "
_SECONDS = {"ms": 1e-3, "min": 60, "minutes": 60, "h": 3600, "hours": 3600}


class Claim(NamedTuple):
    """One result as it is stated. ``fault`` says why its file could not be read."""

    instance: str
    method: str
    cost: float | None = None
    seed: int | None = None
    seconds: float | None = None
    routes: list[list[int]] | None = None
    fault: str = ""


class _Table(NamedTuple):
    titles: list[str]
    rows: list[Row]
    separator: str

    def column(self, role: str) -> int | None:
        fitting = (
            k for k, own in enumerate(self.titles) if _ROLES[role].fullmatch(" ".join(words(own)))
        )
        return next(fitting, None)


def parse_costs(
    sheets: list[Sheet], title: str | None, decimal: str | None, method: str | None
) -> tuple[list[Claim], list[str]]:
    """The costs, and what was passed over. ``method`` names those of a table with only one."""
    table = _find_table(sheets, title)
    at = table.column("instance") or 0
    summaries = [row for row in table.rows if _SUMMARY.fullmatch(label(row.cell(at)))]
    rows = [row for row in table.rows if row.cell(at) != "" and row not in summaries]
    table, named = table._replace(rows=rows), table.column("method")
    remarks = [f"the row '{label(row.cell(at))}' is passed over" for row in summaries]
    columns = _cost_columns(table, at, decimal, remarks)
    if method is not None and (named is not None or len(columns) > 1):
        raise InputError("it names its methods itself, so leave out method=")
    if method is None and named is None and list(columns) == [table.column("cost")]:
        raise InputError("it has no column 'method'; name the method with method=NAME")
    seed, time = table.column("seed"), table.column("time") if len(columns) == 1 else None
    used = [*columns, *(k for k in (seed, time) if k is not None)]
    if ignored := [
        f"'{t}'" for k, t in enumerate(table.titles) if t and k not in (*used, at, named)
    ]:
        remarks.append(f"columns ignored: {', '.join(ignored)}")
    values = _numbers(table, used, decimal)
    scale = 1 if time is None else _seconds_per_unit(table.titles[time])
    costs = []
    for place, row in enumerate(rows):
        own = {k: value for k in used if not np.isnan(value := float(values[k][place]))}
        if seed in own and own[seed] % 1:
            raise row.error("a seed must be a whole number")
        if named is not None and row.cell(named) == "":
            raise row.error("the method is empty")
        extras = (
            _seed(row.cell(seed), own[seed]) if seed is not None and seed in own else None,
            scale * own[time] if time in own else None,
        )
        for k in (k for k in columns if k in own):
            name = method or (columns[k] if named is None else label(row.cell(named)))
            costs.append(Claim(label(row.cell(at)), name, own[k], *extras))
    return costs, remarks


def _seed(cell: Cell, value: float) -> int:
    """A seed with all of its digits, which a float would round from 2**53 on."""
    return int(cell) if isinstance(cell, str) and re.fullmatch(r"[0-9]+", cell) else int(value)


def _find_table(sheets: list[Sheet], title: str | None) -> _Table:
    titles = [sheet.title for sheet in sheets if sheet.title]
    if title is not None and titles:
        require_choice("sheet", title, titles)
        sheets = [sheet for sheet in sheets if sheet.title == title]
    tables = {sheet: table for sheet in sheets if (table := _split(sheet))}
    if not tables:
        raise InputError("this is no table of costs; it needs a header such as instance,HGS,SISR")
    if len(rivals := [sheet.title for sheet in tables if sheet.title]) > 1:
        raise InputError(f"several sheets hold tables; choose with sheet={rivals[0]}")
    return max(tables.values(), key=lambda table: table.column("instance") is not None)


def _split(sheet: Sheet) -> _Table | None:
    """The header is the row above the first numbers, with the row above it if that groups it."""
    rows = list(sheet.rows())
    if (first := _first_data_row(rows)) is None:
        return None
    titles = [" ".join(label(cell).split()) for cell in rows[first - 1].cells]
    repeated = max(Counter(filter(None, titles)).values()) > 1
    if first > 1 and rows[first - 2].width > 1 and (repeated or not titles[0]):
        titles = list(_grouped(rows[first - 2], titles))
    for row in rows[first:]:
        row.require_whole()
        if sheet.separator and row.width > len(titles):
            if sheet.separator == " ":
                return None
            raise row.error(f"this row has {row.width} cells, but the header has {len(titles)}")
    return _Table(titles, rows[first:], sheet.separator)


def _first_data_row(rows: list[Row]) -> int | None:
    """The row below the header. Rows without any cost may precede the first row with a number."""
    for first, row in enumerate(rows):
        if any(notation.looks_like_number(_bare(cell)) for cell in row.cells[1:]):
            while first > 1 and _has_no_cost(rows[first - 1]):
                first -= 1
            if first and rows[first - 1].width > 1:
                return first
    return None


def _has_no_cost(row: Row) -> bool:
    """Whether a row is like ``A-n32-k5,-,-``, ``A-n32-k5,,`` or ``A-n32-k5,HGS,-``."""
    filled = [cell for cell in row.cells[1:] if cell != ""]
    is_header = any(_ROLES["instance"].fullmatch(" ".join(words(label(c)))) for c in row.cells)
    return not is_header and (not filled or any(_bare(cell) == "" for cell in filled))


def _grouped(groups: Row, titles: Sequence[str]) -> Iterator[str]:
    group = ""
    for column, title in enumerate(titles):
        group = label(groups.cell(column)) or group
        yield f"{group} {title}".strip()


def _cost_columns(
    table: _Table, instance_column: int, decimal: str | None, remarks: list[str]
) -> dict[int, str]:
    """The header of each column that holds costs. A guess is added to ``remarks``."""
    cost = table.column("cost")
    if table.column("method") is not None:
        if cost is None:
            raise InputError("it has a column for the method, but none that is headed cost")
        return {cost: "cost"}
    plain: list[int] = []
    doubtful: list[int] = []
    best_known: list[int] = []
    for k, title in enumerate(table.titles):
        own = words(title)
        has_numbers = any(notation.looks_like_number(_bare(row.cell(k))) for row in table.rows)
        if k == instance_column or not own or not has_numbers or _UNIT.search(title):
            continue
        if _BEST_KNOWN.fullmatch(" ".join(own)):
            best_known.append(k)
        elif not _NO_METHOD.fullmatch(" ".join(own)) and not all(map(_QUANTITY.fullmatch, own)):
            (doubtful if any(map(_QUANTITY.fullmatch, own)) else plain).append(k)
    guessed = [k for k in doubtful if _is_like_a_cost(table, k, plain + best_known, decimal)]
    remarks += [f"the column '{table.titles[k]}' is read as a method's costs" for k in guessed]
    found = {k: table.titles[k] for k in sorted(plain + guessed)}
    if not found:
        raise InputError(f"no column holds a method's costs, among {', '.join(table.titles)}")
    if (twice := Counter(found.values()).most_common(1)[0])[1] > 1:
        raise InputError(f"two columns are headed '{twice[0]}'; give each method its own name")
    return found


def _is_like_a_cost(table: _Table, column: int, costs: list[int], decimal: str | None) -> bool:
    """Whether a column's values are close to those in the columns ``costs``.

    With nothing to compare, its header decides: "SD-VRP" is a method, and "HGS gap" is not.
    """
    try:
        values = _numbers(table, [column, *costs], decimal)
    except InputError:
        return False
    own = values.pop(column)
    lowest = np.fmin.reduce([*values.values(), np.full(len(own), np.nan)])
    comparable = ~np.isnan(own) & (lowest > 0)
    if not comparable.any():
        return not _QUANTITY.fullmatch(words(table.titles[column])[-1])
    ratios = own[comparable] / lowest[comparable]
    return bool(((_LIKE_A_COST[0] <= ratios) & (ratios <= _LIKE_A_COST[1])).all())


def _bare(cell: Cell) -> Cell:
    if not isinstance(cell, str):
        return cell
    return "" if _MISSING.fullmatch(text := cell.strip(_FOOTNOTE_MARKS)) else text


def _numbers(table: _Table, columns: list[int], decimal: str | None) -> dict[int, np.ndarray]:
    texts = {k: notation.joined([_bare(row.cell(k)) for row in table.rows]) for k in columns}
    shared = notation.decimal_mark(texts.values())
    shared = shared or notation.evident_mark(table.separator, texts.values())
    values = {}
    for k, text in texts.items():
        mark = notation.MARKS[decimal] if decimal else notation.decimal_mark([text]) or shared
        values[k] = notation.column_numbers(table.rows, table.titles[k], text, mark)
        if len(negative := np.flatnonzero(values[k] < 0)):
            raise table.rows[negative[0]].error(f"'{table.titles[k]}' cannot be negative")
    return values


def _seconds_per_unit(title: str) -> float:
    return next((_SECONDS[w] for w in re.findall(r"[a-z]+", title.lower()) if w in _SECONDS), 1)
