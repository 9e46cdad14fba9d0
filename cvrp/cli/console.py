"""Tables on standard output. Nothing in them is read as markup."""

from collections.abc import Collection, Iterable, Sequence
from typing import TextIO

from rich import box
from rich.console import Console
from rich.table import Table


def print_table(
    header: Sequence[str], rows: Iterable[Sequence[str]], numeric: Collection[str] = ()
) -> None:
    """Print a table. Text wraps to fit a terminal; numbers never do, nor does piped output."""
    console = Console(markup=False, highlight=False, emoji=False)
    if not console.is_terminal:
        console.width = 400
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for position, name in enumerate(header):
        number = name in numeric
        table.add_column(
            name,
            justify="right" if number else "left",
            no_wrap=number or (position == 0 and name != "method"),
            overflow="fold",
        )
    for row in rows:
        table.add_row(*row)
    console.print(table)


def print_some(lines: Sequence[str], file: TextIO | None = None, most: int = 100) -> None:
    """Print the first lines, and say how many more there are."""
    for line in lines[:most]:
        print(line, file=file)
    if len(lines) > most:
        print(f"  and {len(lines) - most} more", file=file)
