"""The kinds of a run's notes. Code that reacts to a note goes by its kind, not by its wording."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

# The best known cost assumes another number of vehicles; the run took longer than its budget,
# perhaps because the default budget stretched.
OTHER_FLEET, OVERRUN = "other_fleet", "overrun"
# What the edit of a plan in `start=` costs.
EDIT = "edit"
# The kinds that a stage records, under the key of that name: any remark, and an operator that never
# removed or never inserted a customer.
REMARK, IDLE_RUIN, IDLE_REPAIR = OF_STAGES = ("note", "idle_ruin", "idle_repair")

# Formats 1 to 3 stored only the texts, each kind with these words.
_WORDING = {
    OTHER_FLEET: re.compile(r"^the best known assumes \d+ vehicles; this solution has \d+"),
    IDLE_RUIN: re.compile(r"ruin [^;]* never removed a customer"),
    IDLE_REPAIR: re.compile(r"repair [^;]* never inserted a customer"),
    OVERRUN: re.compile(r"ran over the budget: [\d.e+-]+ s of [\d.e+-]+ s$"),
}


def joined(texts: Iterable[str]) -> str:
    """Several notes as one line."""
    return "; ".join(filter(None, (" ".join(text.split()) for text in texts)))


def notes_of_stages(records: Iterable[Mapping[str, Any]]) -> dict[str, str]:
    """The text of each kind, from what each stage has recorded."""
    texts = [own for stage in records for own in stage.items() if isinstance(own[1], str)]
    notes = {kind: joined(text for key, text in texts if key == kind) for kind in OF_STAGES}
    return {kind: text for kind, text in notes.items() if text}


def notes_in_text(note: str) -> dict[str, str]:
    """The text of each kind, from a note that was stored without its kinds."""
    notes = {}
    for kind, form in _WORDING.items():
        notes[kind], note = joined(form.findall(note)), form.sub("", note)
    notes[REMARK] = joined(note.split(";"))
    return {kind: text for kind, text in notes.items() if text}


def has_kind(kinds: Any, *wanted: str) -> Any:
    """For a pandas column ``note_kinds``: whether each run has a note of one of these kinds."""
    return kinds.fillna("").map(lambda own: not {*wanted}.isdisjoint(own.split())).astype(bool)
