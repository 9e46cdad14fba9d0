"""The notes that go with a verdict: how it was tested, and what a reader must know about it."""

from cvrp.comparison.figures import Figures
from cvrp.comparison.significance import instances_needed
from cvrp.comparison.wording import counted, described, listed


def method_note(figures: Figures) -> str:
    """Which tests were used.

    Friedman's p-value is left out when there are too few instances for the paired tests, because
    its chi-squared approximation is poor there and it would seem to contradict the verdict.
    """
    note = (
        "Seeds are averaged first. A difference is significant if a paired Wilcoxon test over the "
        "instances gives p < 0.05 after Holm's correction."
    )
    if figures.baseline is not None:
        return (
            f"{note} Only the baseline {figures.name(figures.baseline)} was tested against each "
            f"other method, so the correction is for {counted(len(figures.pairs), 'test')}."
        )
    instances, methods = figures.gaps.shape
    if figures.friedman is None or instances < instances_needed(methods):
        return note
    return (
        f"{note} Friedman's test asks only whether the methods differ at all, not which is "
        f"better, and gives p = {figures.friedman:.2g}."
    )


def shared_settings(figures: Figures) -> list[str]:
    """Sentences on the stages and settings that all methods share, and their names leave out."""
    who = "Every method" + " that ran here" * bool(figures.summary.origin.notna().any())
    notes = []
    if stages := figures.names.shared_stages:
        which = f"stage{'s' * (len(stages) > 1)} {listed(stages)}"
        notes.append(f"{who} includes the {which}, which the names leave out.")
    if settings := figures.names.shared_settings:
        notes.append(f"{who} was given {described(settings)}.")
    return notes


def caveats(figures: Figures) -> list[str]:
    """What the methods share, what the gaps are measured against, and what was left out."""
    selection = figures.selection
    notes = shared_settings(figures)
    if lacking := len(selection.without_best_known):
        every = lacking == len(figures.gaps)
        which = "" if every else f" for {lacking} of the {len(figures.gaps)} instances"
        notes.append(f"No best known cost{which}: the gap there is to the best of these runs.")
    if bounded := len(figures.proven):
        notes.append(
            "The proven gap is the most that a method is above the optimum, by the lower bounds "
            f"stored for {bounded} of the {len(figures.gaps)} instances."
        )
    return notes + selection.notes
