"""Choosing the runs that can fairly be compared, and saying what was left out."""

import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase

import numpy as np
import pandas as pd

from cvrp.comparison.bounds import best_bounds, proven_gap, undercuts
from cvrp.comparison.names import short_names
from cvrp.errors import InputError, suggestion
from cvrp.formats.results.notes import OTHER_FLEET, has_kind
from cvrp.formats.results.table import IMPORTED, REPORTED
from cvrp.instances.generated.built_in import SETS
from cvrp.instances.public.catalog import public_sets
from cvrp.instances.reading import SETTINGS, Reading
from cvrp.instances.sources import distinct_name
from cvrp.pipeline.method import Method
from cvrp.runs.own_code import rule_identity, rule_label
from cvrp.runs.record import AIM_PERCENT

FILTERS = ("method", "pipeline", "instance", "rule", *SETTINGS)
# Runs are compared only if they agree in these.
_PROBLEM = [*SETTINGS, "rule"]
_ORIGINS = {
    REPORTED: "Reported, and not run here: {}. Those costs have no routes to check, and were "
    "reached on another clock.",
    IMPORTED: "Imported, and not run here: {}. Those routes are checked, but have no time.",
}


@dataclass(frozen=True)
class Selection:
    """The runs of a comparison.

    Attributes
    ----------
    good
        The ``ok`` runs on the instances that every compared method solved. Each has a ``gap`` to
        its ``reference`` cost, and a ``proven_gap`` if its instance has a ``best_bound``.
    tried
        All runs that match the filters and the chosen settings, whatever their status.
    without_best_known
        The instances whose reference cost is that of the best run here.
    notes
        Sentences on what was left out, and on runs that need care.
    filtered
        A sentence that names the filters, or nothing if there are none.
    """

    good: pd.DataFrame
    tried: pd.DataFrame
    without_best_known: list[str]
    notes: list[str]
    filtered: str = ""


def select(table: pd.DataFrame, filters: Mapping[str, str]) -> Selection:
    """Choose the comparable runs among those that match ``filters``, and compute their gaps.

    Raises ``InputError`` if a filter matches nothing or no matching run is ``ok``.
    """
    by_age = table.sort_values("started", kind="stable").sources
    newest = {plugin: code for sources in by_age for plugin, code in sources.items()}
    notes: list[str] = []
    table = table.assign(best_bound=best_bounds(table, notes))
    stored = len(table)
    table = filtered_runs(table, filters)
    keys = " ".join(f"{column}={patterns}" for column, patterns in filters.items())
    filtered = keys and f"Filtered by {keys}: {len(table):,} of the {stored:,} stored runs match."
    tried = _tell_namesakes_apart(_commonest_settings(table, notes))
    good = _without_zero_costs(_equally_served(_common_instances(tried, notes), notes), notes)
    # The table has no column for the best known cost, so it is recovered from cost and gap.
    known = (good.cost / (1 + good.gap / 100)).groupby(good.instance).transform("median")
    reference = known.fillna(good.cost.groupby(good.instance).transform("min"))
    gap = (100 * (good.cost / reference - 1) * np.sign(reference)).where(reference != 0, 0.0).round(
        6
    ) + 0.0
    notes += _outdated(good, newest)
    gap += AIM_PERCENT * _surplus_vehicles(good, notes)
    if count := int(has_kind(good.note_kinds, OTHER_FLEET).sum()):
        notes.append(f"In {count} runs, the best known assumes another number of vehicles.")
    notes += _from_elsewhere(good, known)
    lacking = list(good.instance[known.isna()].unique())
    good = good.assign(
        gap=gap, reference=reference, proven_gap=proven_gap(good.cost, good.best_bound)
    )
    return Selection(good, tried, lacking, notes, filtered)


def _aim(good: pd.DataFrame, name: str) -> pd.Series:
    """One of the counts that rank above the cost, for the runs that recorded it."""
    return good.aims.map(lambda own: own.get(name)).astype(float)


def _equally_served(good: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """Leave out the instances on which ``unserved=allow`` let some runs serve more than others.

    Serving fewer customers, or less important ones, costs less, so such costs cannot be ranked.
    """
    earlier = good.left_out.astype(float).where(good.unserved == "allow")
    for counts, served, title in (
        (_aim(good, "missed_priority"), "sums of priorities", "Priorities"),
        (_aim(good, "missed").fillna(earlier), "numbers of customers", "Customers"),
    ):
        differs = counts[good.index].groupby(good.instance).transform("nunique") > 1
        if differs.any():
            means = counts.groupby(good.method[differs]).mean().sort_values()
            fault = (
                f"{_some(good.instance[differs].unique())}, where the runs serve different "
                f"{served}, so that their costs cannot be ranked. {title} left out, on average: "
                + ", ".join(f"{mean:.4g} by {method}" for method, mean in means.items())
            )
            if differs.all():
                raise InputError(f"there is nothing to compare but {fault}")
            notes.append(f"Left out: {fault}.")
        good = good[~differs]
    return good


def _surplus_vehicles(good: pd.DataFrame, notes: list[str]) -> pd.Series:
    """Where the fewest vehicles come first: how many more each run has than the best one here."""
    counts = _aim(good, "vehicles").fillna(
        good.vehicles.astype(float).where(good.max_vehicles == "fewest")
    )
    surplus = (counts - counts.groupby(good.instance).transform("min")).fillna(0)
    if surplus.any():
        notes.append(
            f"The fewest vehicles come first on {_some(good.instance[surplus > 0].unique())}, so "
            f"each vehicle beyond those of the best run adds {AIM_PERCENT} to a run's gap."
        )
    return surplus


def _without_zero_costs(good: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """Leave out the instances on which some costs are 0 and others are not."""
    costs = good.cost.groupby(good.instance)
    mixed = (costs.transform("min") == 0) & (costs.transform("max") > 0)
    if mixed.any():
        methods, instances = good.method[mixed & (good.cost == 0)], good.instance[mixed]
        fault = (
            f"{_some(instances.unique())}, where {_some(methods.unique())} has a cost of 0, "
            "to which no gap can be measured"
        )
        if mixed.all():
            raise InputError(f"there is nothing to compare but {fault}")
        notes.append(f"Left out: {fault}.")
    return good[~mixed]


def _outdated(good: pd.DataFrame, newest: Mapping[str, str]) -> list[str]:
    """A warning for each method with runs from before one of its plugins changed."""
    notes = []
    for method, runs in good.groupby("method", sort=False):
        changed = [{p for p, code in own.items() if code != newest[p]} for own in runs.sources]
        if plugins := sorted(set().union(*changed)):
            notes.append(
                f"Outdated: {sum(map(bool, changed))} of the {len(runs)} runs of {method} are from "
                f"before the source of {' and '.join(plugins)} changed. Run their sweep again."
            )
    return notes


def _from_elsewhere(good: pd.DataFrame, best_known: pd.Series) -> list[str]:
    """Notes on imported and reported results, and on reported costs that are suspiciously low."""
    notes = []
    for origin, meaning in _ORIGINS.items():
        if labels := ", ".join(good.label[good.origin == origin].unique()):
            notes.append(meaning.format(labels))
    for floor, what in ((good.best_bound, "a proven lower bound"), (best_known, "the best known")):
        below = good[(good.origin == REPORTED) & undercuts(good.cost, floor)]
        for label, runs in below.groupby("label", sort=False):
            notes.append(f"{label} reports a cost below {what} on {_some(runs.instance.unique())}.")
    return notes


def _some(names: Sequence[str]) -> str:
    return ", ".join(names[:12]) + f" and {len(names) - 12} more" * (len(names) > 12)


def filtered_runs(table: pd.DataFrame, filters: Mapping[str, str]) -> pd.DataFrame:
    """The rows that match all filters. Raises ``InputError`` if a filter matches none."""
    for column, patterns in filters.items():
        table = _filter(table, column, patterns)
    return table


def rule_filter(table: pd.DataFrame, method: Method) -> str:
    """The value of the filter ``rule`` for exactly a method's rules, with their fields.

    It names the present code of those rules if runs under that are stored, and else any code.
    """
    names = list(table.rule.unique())
    if (identity := rule_identity(method) or "default") in names:
        return identity
    if (label := method.rule_label or "none") not in (labels := list(map(rule_label, names))):
        raise InputError(f"no stored run has rule={label}. {suggestion(label, labels)}")
    return label


def _filter(table: pd.DataFrame, column: str, text: str) -> pd.DataFrame:
    """Keep the rows that match a name, a glob, a set or a comma list of them."""
    names = list(table[column].dropna().unique())
    if column in SETTINGS and text not in names:
        text = next((name for name in names if _is_same_setting(column, name, text)), text)
    patterns = [text] if text in names else text.split(",")
    if column == "instance":
        patterns += [one.name for name in patterns for one in public_sets().get(name, ())]
        patterns += [member for name in patterns for member in SETS.get(name, ())]
    if column == "rule":  # A rule's name is enough, without its fields and the hash of its code.
        patterns = ["default" if p == "none" else p for p in patterns]
        plain = {name: rule_label(name) for name in names}
        wanted = {text, "+".join(sorted(text.strip("[]").split(",")))}
        exact = [name for name in names if plain[name] in wanted]
        patterns += exact or [n for n in names if re.sub(r"\(.*?\)", "", plain[n]) in wanted]
    matching = [n for n in names if any(n == p or fnmatchcase(n, p) for p in patterns)]
    kept = table[column].isin(matching)
    if column == "method":
        others = [p for p in (text, *patterns) if p not in names]
        kept |= table.pipeline.isin(others) | table.label.isin(others)
        if unmatched := set(others).difference(table.pipeline, table.label):
            kept |= table.method.map(short_names(table).short).isin(unmatched)
    if not kept.any():
        raise InputError(f"no stored run has {column}={text}. {suggestion(text, names)}")
    return table[kept]


def _is_same_setting(key: str, one: str, other: str) -> bool:
    """Whether two texts give a key the same value, as ``8h`` and ``480`` do."""
    needed = {"now": "0:00", "start": "plan"}  # Without them, the keys of replanning are refused.
    try:
        return Reading.from_text(needed | {key: one}) == Reading.from_text(needed | {key: other})
    except InputError:
        return False


def _commonest_settings(table: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """Keep the largest group of runs that read their instances with the same settings."""
    groups = sorted(
        table.groupby(_PROBLEM, sort=False),
        key=lambda group: (-len(group[1]), -_latest_rule(group[1])),
    )
    chosen, kept = groups[0]
    for values, others in groups[1:]:
        pairs = zip(_PROBLEM, values, chosen, strict=True)
        keys = " ".join(
            shlex.quote(f"{key}={value}") if key == "rule" else f"{key}={value}"
            for key, value, ours in pairs
            if value != ours
        )
        notes.append(
            f"Left out: {len(others)} runs under other settings. To compare them, add {keys}"
        )
    return kept


def _latest_rule(runs: pd.DataFrame) -> float:
    """When these runs were last made, if they have a rule. So an edited rule wins a tie."""
    return float(runs.started.max()) if runs.rule.iloc[0] != "default" else 0.0


def _tell_namesakes_apart(table: pd.DataFrame) -> pd.DataFrame:
    """Add a part of the file's hash to the names of different instances that share a name."""
    hashes = table.sha256.replace("", np.nan)
    shared = hashes.groupby(table.instance).transform("nunique") > 1
    distinct = table.instance.combine(table.sha256, distinct_name)
    return table.assign(instance=table.instance.mask(shared, distinct))


def _common_instances(tried: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """Keep the ``ok`` runs on the instances that every method solved.

    While there is no such instance, the method that solved the fewest is left out.
    """
    good = tried[tried.status == "ok"]
    if good.empty:
        raise InputError("none of these runs is ok, so there is nothing to compare")
    solved = pd.crosstab(good.instance, good.method) > 0
    for method in sorted(set(tried.method) - set(solved.columns)):
        notes.append(f"Left out: {method}, which has no ok run.{_why_skipped(tried, method)}")
    while not solved.all(axis=1).any():
        method = solved.sum().idxmin()
        notes.append(f"Left out: {method}, which shares no instance with all the others.")
        solved = solved.drop(columns=method)
    common = solved.index[solved.all(axis=1)]
    if lacking := sorted(set(tried.instance) - set(common)):
        notes.append(f"Left out, as not every method solved them: {_some(lacking)}.")
        notes[-1] += " To compare fewer methods on more instances, add pipeline=A,B"
        for method in solved.columns:
            if why := _why_skipped(tried, method):
                notes.append(f"{method} lacks some of them.{why}")
    return good[good.instance.isin(common) & good.method.isin(solved.columns)]


def _why_skipped(tried: pd.DataFrame, method: str) -> str:
    """A sentence with the reasons of a method's skipped runs, or nothing if it has none."""
    skipped = tried[(tried.method == method) & (tried.status == "skipped")]
    reasons = skipped.error.dropna().unique()
    return f" It was skipped: {'; '.join(reasons[:3])}." if len(reasons) else ""
