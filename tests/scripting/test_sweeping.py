import functools
import shutil
import threading
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import cvrp
from cvrp.scripting import sweeping

# The best routes go out along each ray and back: 2 * 10 + 2 * 13.
RAYS = cvrp.Instance.from_coordinates(
    [(0, 0), (3, 4), (6, 8), (-5, 0), (-13, 0)], [0, 4, 6, 5, 5], 10, name="rays"
)
LONE_TRIPS = 2 * (5 + 10 + 5 + 13)


def sweep(methods, instances=RAYS, **options):
    return cvrp.sweep(methods, instances, **{"seeds": 0, "tracking": False} | options)


def generated(source, name="Candidate"):
    """A class in no module at all, as a program that writes plugins would make it."""
    exec(source, namespace := {})
    return namespace[name]


def giving(routes):
    source = f"class Candidate:\n def construct(self, instance, context): return {routes}"
    return {"constructor": generated(source), "improver": "none"}


@dataclass
class Listed:
    routes: object

    def construct(self, instance, context):
        return np.asarray(self.routes).tolist()


def test_objects_run_under_their_labels_and_only_an_edited_one_runs_again():
    methods = {"mine": giving([[1], [2], [3], [4]]), "savings": "cw_parallel"}
    first = sweep(methods)
    assert first[["method", "cost"]].values.tolist() == [["mine", LONE_TRIPS], ["savings", 46]]
    pd.testing.assert_frame_equal(first, cvrp.load_results())
    pd.testing.assert_frame_equal(sweep(methods | {"mine": giving([[1], [2], [3], [4]])}), first)

    edited = sweep(methods | {"mine": giving([[1, 2], [3], [4]])})
    assert edited.cost.tolist() == [56, 46]
    assert edited.time[1] == first.time[1]
    assert cvrp.load_results().cost.tolist() == [56, 46]
    comparison = cvrp.compare()
    pd.testing.assert_frame_equal(
        comparison.summary[["method", "mean_gap"]],
        pd.read_csv("runs/summary.csv")[["method", "mean_gap"]],
    )
    assert comparison.verdict.startswith("savings has the lowest mean gap")
    assert not any("Outdated" in note for note in comparison.notes)


@pytest.mark.slow
def test_a_changed_value_runs_again_also_inside_another_librarys_object():
    costs = [
        sweep({"mine": {"constructor": Listed(pd.DataFrame(routes)), "improver": "none"}}).cost[0]
        for routes in ([[1, 2], [3, 4]], [[1], [2], [3], [4]])
    ]
    assert costs == [46, LONE_TRIPS]


def cached(routes):
    class Cached:
        @functools.cached_property
        def routes(self):
            return routes

        def construct(self, instance, context):
            return self.routes

    return {"constructor": Cached(), "improver": "none"}


@pytest.mark.slow
def test_a_cached_property_reaches_the_worker_and_its_edit_runs_again():
    costs = [sweep({"mine": cached(r)}).cost[0] for r in ([[1, 2], [3, 4]], [[1], [2], [3], [4]])]
    assert costs == [46, LONE_TRIPS]


@pytest.mark.slow
def test_bad_candidates_give_failed_rows_with_reasons_and_the_good_one_its_cost():
    def ruin(body):
        return {"ruin": generated(f"class Candidate:\n def ruin(self, view, centre):\n  {body}")}

    hanging = generated("class Candidate:\n def construct(self, i, c):\n  while True: pass")
    methods = {
        "raises": giving("1 / 0"),
        "hangs": {"constructor": hanging, "hard_seconds": 1},
        "loops": ruin("while view.random() < 2: pass"),
        "does not compile": ruin("view.destroy(centre)"),
        "lacks its method": {"ruin": generated("class Candidate: pass")},
        "cannot be made": {
            "ruin": generated("class Candidate:\n def __init__(s): 1/0\n ruin = id")
        },
        "cannot be sent": {"constructor": Listed(threading.Lock())},
        "good": ruin("view.remove(centre)"),
    }
    rows = sweep(methods, "demo-n31", iterations=200).set_index("method")
    assert rows.status.tolist() == ["failed"] * 7 + ["ok"]
    reasons = [
        "ZeroDivision",
        "hard time",
        "loop",
        "destroy",
        "no method",
        "ZeroDivision",
        "pickle",
    ]
    assert [r for r, error in zip(reasons, rows.error, strict=False) if r not in error] == []


@pytest.mark.slow
def test_a_failed_edit_is_returned_though_the_earlier_result_stays():
    sweep({"candidate": giving([[1, 2], [3, 4]])})
    assert sweep({"candidate": giving("None")}).status.tolist() == ["failed"]
    assert cvrp.load_results().cost.tolist() == [46]


@pytest.mark.slow
def test_one_label_under_two_budgets_is_two_methods_in_the_folder_and_in_mlflow(cli):
    for seconds in (1, 2):
        runs = sweep({"mine": "cw_parallel"}, seconds=seconds, tracking={"experiment": "e"})
    assert runs.run_id.notna().all()
    expected = ["mine [seconds=1]", "mine [seconds=2]"]
    assert cvrp.compare().summary.label.tolist() == expected
    assert cli("compare", "tracking.experiment=e").status == 0
    assert pd.read_csv("runs/summary.csv").label.tolist() == expected


def test_instance_objects_are_kept_whole_so_that_a_moved_study_can_be_checked(cli):
    one_way = cvrp.Instance.from_matrix(
        [[0, 1, 9], [9, 0, 2], [4, 9, 0]], [0, 0.1, 0.2], 0.3, names="dab", max_length=30
    )
    namesake = replace(one_way, capacity=0.2)
    runs = sweep(["cw_parallel"], [one_way, namesake, cvrp.read("demo-n31")], workers=2)
    assert runs.instance.tolist() == ["instance-0", "instance-1", "demo-n31"]
    assert runs.cost.tolist()[:2] == [7, 23]
    assert len(list(Path("runs/instances").iterdir())) == 2
    kept = cvrp.read(runs.path[0])
    assert (kept.names, kept.max_length, kept.capacity) == (("d", "a", "b"), 30, 0.3)
    shutil.move("runs", "sent")
    assert cli("check", "output=sent")[:2] == (
        0,
        "3 of 3 stored solutions hold, with their costs and vehicles.\n",
    )


@pytest.mark.slow
def test_a_public_instance_keeps_its_best_known_as_an_object(shared):
    instance = cvrp.read("X-n101-k25")
    runs = sweep(["cw_parallel"], [instance, replace(instance, capacity=300, name="other")])
    assert runs.gap[0] == pytest.approx(100 * (runs.cost[0] / 27591 - 1))
    assert pd.isna(runs.gap[1])


@pytest.mark.parametrize(
    ("methods", "options", "said"),
    [
        ({"a": {"pipline": "auto"}}, {}, "method 'a': unknown argument 'pipline'. Did you mean"),
        ({"a": "atuo"}, {}, "Did you mean 'auto'"),
        ({"a": Listed([])}, {}, "methods must be like"),
        ({}, {}, "methods must be like"),
        (["auto"], {"seed": 1}, "seeds="),
        (["auto"], {"seeds": []}, "each seed"),
        (["auto"], {"instances": [3]}, "names, paths or Instance objects"),
        (["auto"], {"tracking": {"url": "x"}}, "Did you mean 'uri'"),
    ],
)
def test_a_mistake_in_the_call_is_raised_before_anything_runs(methods, options, said):
    with pytest.raises(cvrp.InputError, match=said):
        sweep(methods, **options)
    assert not Path("runs/results.csv").exists()


def test_methods_that_differ_in_any_field_have_different_configurations():
    def configuration(routes):
        return sweeping.method_of("mine", {"constructor": Listed(routes)}, {}).configuration

    long, other = np.zeros((2, 5000))
    other[2500] = 1e-12
    values = [long, other, pd.DataFrame(long), long.tolist(), other.tolist(), [[1]], 1, 2, (1, 2)]
    assert len({configuration(value) for value in values}) == len(values)
    assert configuration(long) == configuration(long.copy())
    assert configuration((1, 2)) == "Listed(routes=[1, 2])+auto"


def test_the_note_says_when_an_improvers_answer_was_worse_and_not_used():
    source = "class Candidate:\n def improve(self, i, s, c): return [[1], [2], [3], [4]]"
    (row,) = sweep({"mine": {"improver": generated(source)}}).itertuples()
    assert row.cost == 46
    assert "improver Candidate (cost 66, 4 vehicles) was not used" in row.note
