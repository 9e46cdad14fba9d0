"""The checks of ``check-plugin``, for a plugin's own tests.

::

    from cvrp.testing import check_plugin

    def test_it_keeps_the_contract():
        check_plugin(MyImprover(strength=2))
"""

from collections.abc import Iterable

from cvrp.errors import require_choice
from cvrp.testing.examination import CHECKS, Examination
from cvrp.testing.subject import subjects

__all__ = ["CHECKS", "check_plugin"]


def check_plugin(
    plugin: object, *, kind: str | None = None, checks: Iterable[str] = CHECKS
) -> None:
    """Try a plugin on edge cases, and fail unless it keeps the contract of its kind.

    Parameters
    ----------
    plugin
        A plugin object or class, or the name of an installed plugin.
    kind
        ``constructor``, ``clusterer``, ``router`` or ``improver``. By default, all that it is.
    checks
        Some of the names in ``CHECKS``.

    Raises
    ------
    AssertionError
        With a line for each fault.
    """
    __tracebackhide__ = True
    chosen = [checks] if isinstance(checks, str) else list(checks)
    for name in chosen:
        require_choice("check", name, CHECKS)
    lines = []
    for subject in subjects(plugin, kind):
        examination = Examination(subject)
        for name in chosen:
            lines += [f"{subject}, {name}: {fault}" for fault in examination.run(name).faults]
    if lines:
        raise AssertionError("\n".join(lines))
