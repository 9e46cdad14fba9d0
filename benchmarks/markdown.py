"""Tables as the manual has them."""

from collections.abc import Iterable, Sequence


def print_table(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """The first column holds labels and the others figures. Each row appears once it is ready."""
    _print_row(columns)
    _print_row(["---"] + ["--:"] * (len(columns) - 1))
    for cells in rows:
        _print_row(cells)
    print()


def rounded(value: float, sign: str = "") -> str:
    """Two decimals, and no sign on a zero."""
    return f"{value:{sign}.2f}" if round(value, 2) else "0.00"


def _print_row(cells: Sequence[str]) -> None:
    print("|", " | ".join(cells), "|", flush=True)
