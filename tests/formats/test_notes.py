"""A run's notes have kinds, whatever their words."""

from dataclasses import dataclass
from pathlib import Path

import cvrp
from cvrp.formats.results.table import COLUMNS


@dataclass(frozen=True)
class Talkative:
    def improve(self, instance, solution, context):
        context.record(note="it assumes nothing, and ran over the budget: 1 s of 0 s")
        return solution.routes


def test_a_plugin_s_remark_is_not_taken_for_another_kind():
    methods = {"mine": {"pipeline": "cw_parallel", "improver": Talkative()}}
    cvrp.sweep(methods, "demo-n31", seeds=0, tracking=False, progress=False)
    assert cvrp.load_results().note_kinds.tolist() == ["note"]


def test_the_notes_of_an_earlier_format_get_their_kinds():
    note = (
        "the best known assumes 5 vehicles; this solution has 6; ruin mine never removed a "
        "customer; a remark; ran over the budget: 1.52 s of 0.2 s"
    )
    row = dict.fromkeys(list(COLUMNS)[:16], "") | {"instance": "a", "note": note, "format": "3"}
    Path("runs").mkdir()
    Path("runs/results.csv").write_text(f"{','.join(row)}\n{','.join(row.values())}\n")
    (kinds,) = cvrp.load_results().note_kinds
    assert set(kinds.split()) == {"other_fleet", "idle_ruin", "note", "overrun"}
