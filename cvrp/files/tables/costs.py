"""A paper's table of costs: a column for each method, or a row for each run."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cvrp.errors import InputError, require_choice
from cvrp.files.tables import notation
from cvrp.files.tables.sheets import Cell, Row, Sheet, label
from cvrp.files.tables.spellings import words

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
_NO_COST = re.compile(
    r"%|\b(gaps?|dev|std|sd|rpd|time|runtime|cpu|secs?|seconds|iter\w*)\b|\((s|min|h|ms)\)", re.I
)
_SUMMARY = re.compile(r"(avg|average|mean|median|total|sum|min|max)\b.*", re.IGNORECASE)
_MISSING = re.compile(
    r"[-\u2013\u2014]*|n/?a|n\.a\.|nan|none|null|inf|oom|t/?o|timeout", re.IGNORECASE
)
_FOOTNOTE_MARKS = "*\u2217\u2020\u2021 "
_SECONDS = {"ms": 1e-3, "min": 60, "minutes": 60, "h": 3600, "hours": 3600}


class Cost(NamedTuple):
    instance: str
    method: str
    cost: float
    seed: int | None = None
    seconds: float | None = None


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
) -> tuple[list[Cost], list[str]]:
    """The costs, and what was passed over. ``method`` names those of a table with only one."""
    table = _find_table(sheets, title)
    at = table.column("instance") or 0
    summaries = [row for row in table.rows if _SUMMARY.fullmatch(label(row.cell(at)))]
    rows = [row for row in table.rows if row.cell(at) != "" and row not in summaries]
    table, named = table._replace(rows=rows), table.column("method")
    remarks = [f"the row '{label(row.cell(at))}' is passed over" for row in summaries]
    columns = _cost_columns(table, at)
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
            int(own[seed]) if seed in own else None,
            scale * own[time] if time in own else None,
        )
        for k in (k for k in columns if k in own):
            name = method or (columns[k] if named is None else label(row.cell(named)))
            costs.append(Cost(label(row.cell(at)), name, own[k], *extras))
    return costs, remarks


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
    first = next((k for k, row in enumerate(rows) if k and _is_data(row, rows[k - 1])), None)
    if first is None:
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


def _is_data(row: Row, above: Row) -> bool:
    return above.width > 1 and any(notation.looks_like_number(_bare(c)) for c in row.cells[1:])


def _grouped(groups: Row, titles: Sequence[str]) -> Iterator[str]:
    group = ""
    for column, title in enumerate(titles):
        group = label(groups.cell(column)) or group
        yield f"{group} {title}".strip()


def _cost_columns(table: _Table, instance_column: int) -> dict[int, str]:
    cost = table.column("cost")
    if table.column("method") is not None:
        if cost is None:
            raise InputError("it has a column for the method, but none that is headed cost")
        return {cost: "cost"}
    found = {
        k: title
        for k, title in enumerate(table.titles)
        if k != instance_column
        and words(title)
        and not (_NO_METHOD.fullmatch(" ".join(words(title))) or _NO_COST.search(title))
        and any(notation.looks_like_number(_bare(row.cell(k))) for row in table.rows)
    }
    if not found:
        raise InputError(f"no column holds a method's costs, among {', '.join(table.titles)}")
    if (twice := Counter(found.values()).most_common(1)[0])[1] > 1:
        raise InputError(f"two columns are headed '{twice[0]}'; give each method its own name")
    return found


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
