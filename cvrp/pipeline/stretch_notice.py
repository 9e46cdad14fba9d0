"""Telling the user that a run's default budget stretches."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

from cvrp.pipeline.method import Method


def stretch_notice(name: str, method: Method) -> str:
    """The sentence for a run of this method on the instance of this name."""
    return (
        f"No plan for {name} is feasible yet, so the search goes on, "
        f"for at most {method.stretches[-1]:g} s in all."
    )


@contextmanager
def stretch_bar(name: str, method: Method) -> Iterator[Callable[[float, float], None]]:
    """Gives the ``on_stretch`` of a run outside a sweep.

    A terminal gets the notice and a bar, a notebook only the notice, and a pipe nothing.
    """
    is_shown = False

    def show(old: float, new: float) -> None:
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TimeElapsedColumn

        nonlocal is_shown
        console = Console(stderr=True, markup=False, highlight=False, emoji=False)
        if is_shown or not (console.is_terminal or console.is_jupyter):
            return
        is_shown = True
        console.print(stretch_notice(name, method), soft_wrap=True)
        if not console.is_jupyter:
            columns = BarColumn(bar_width=16), TimeElapsedColumn()
            bar = Progress(*columns, console=console, transient=True, refresh_per_second=4)
            stack.enter_context(bar).add_task("", total=None)

    with ExitStack() as stack:
        yield show
