"""For a plugin's own tests: the checks of ``check-plugin``, and a dry run of operators.

::

    from cvrp.testing import check_plugin

    def test_it_keeps_the_contract():
        check_plugin(MyImprover(strength=2))
"""

from collections.abc import Iterable

from cvrp.errors import require_choice
from cvrp.testing.examination import CHECKS
from cvrp.testing.operator_examination import examination_of
from cvrp.testing.subject import subjects
from cvrp.testing.uncompiled import DryRun, dry_run

__all__ = ["CHECKS", "DryRun", "check_plugin", "dry_run"]


def check_plugin(
    plugin: object, *, kind: str | None = None, checks: Iterable[str] = CHECKS
) -> None:
    """Try a plugin on edge cases, and fail unless it keeps the contract of its kind.

    Parameters
    ----------
    plugin
        A plugin object or class, or the name of an installed plugin.
    kind
        Such as ``improver`` or ``ruin``. By default, all that it is. An operator or a rule is
        compiled and tried inside ``auto``.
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
        examination = examination_of(subject)
        for name in chosen:
            lines += [f"{subject}, {name}: {fault}" for fault in examination.run(name).faults]
    if lines:
        raise AssertionError("\n".join(lines))
