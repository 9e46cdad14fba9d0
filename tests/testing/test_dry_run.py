import math
import re
from dataclasses import dataclass, replace
from pathlib import Path

import pytest

import cvrp
from cvrp.testing import dry_run

# Customers at 1, 2, 3 and 4 along a road. The route 1, 3, 2, 4 is 10 long, and the best is 8.
ROAD = cvrp.Instance.from_coordinates([(x, 0) for x in range(5)], [0, 1, 1, 1, 1], 4)
ZIGZAG = cvrp.Solution(ROAD, [[1, 3, 2, 4]])


@dataclass
class Does:
    """An operator of every kind, whose method is the given function of the view."""

    what: object

    def ruin(self, view, centre):
        return self.what(view)

    key = ruin

    def threshold(self, view):
        return self.what(view)


def test_a_dry_run_reports_each_step_of_a_trial(capsys):
    class Pair:
        def ruin(self, view, centre):
            print("successor", view.successor(customer=centre))
            view.remove_string(centre, 2)

    trial = dry_run(ZIGZAG, ruin=Pair, order="close", acceptance="greedy", centre=3)
    assert (trial.centre, trial.removed, trial.order) == (3, (3, 2), (2, 3))
    assert (trial.threshold, trial.change, trial.accepted) == (0, -2, True)
    assert (trial.start.cost, trial.solution.cost) == (10, 8)
    assert capsys.readouterr().out == "successor 2\n"


def test_a_trial_above_its_threshold_is_rejected_but_shown():
    trial = dry_run(ZIGZAG, ruin=Does(lambda v: v.remove(3)), acceptance=Does(lambda v: -3))
    assert (trial.change, trial.accepted, trial.solution.cost) == (-2, False, 8)


def test_a_seed_repeats_a_dry_run():
    first, again, *others = (dry_run(ZIGZAG, seed=seed) for seed in (0, 0, 1, 2))
    assert first == again
    assert first.threshold not in [other.threshold for other in others]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (
            {"ruin": Does(lambda view: view.neighbour(1, 5 / 2))},
            "ruin Does: view.neighbour() takes a whole number as rank, not 2.5",
        ),
        ({"ruin": Does(lambda view: view.remove(True))}, "whole number as customer, not True"),
        ({"ruin": Does(lambda view: view.remember(1, "a"))}, "a number as value, not 'a'"),
        ({"ruin": Does(lambda view: [1, 2])}, "a ruin returns nothing"),
        ({"order": Does(lambda view: None)}, "order Does: it must return a number, not None"),
        ({"acceptance": Does(lambda view: math.nan)}, "must return a number, not nan"),
        ({"ruin": "radail"}, "Did you mean 'radial'"),
        ({"centre": 5}, "from 1 to 4"),
        ({"centre": 1.5}, "centre must be a whole number"),
        ({"solution": ROAD}, "takes a Solution"),
        ({"solution": cvrp.Solution(ROAD, [[1, 1, 2]])}, "needs feasible routes"),
        ({"solution": cvrp.Solution(replace(ROAD, capacity=2), ZIGZAG.routes)}, "needs feasible"),
    ],
)
def test_a_mistake_gets_a_plain_error(options, words):
    with pytest.raises(cvrp.InputError, match=re.escape(words)):
        dry_run(**{"solution": ZIGZAG} | options)


def test_a_dry_run_draws_whom_it_removed():
    one, other = (dry_run(ZIGZAG, ruin=Does(lambda v, c=c: v.remove(c)), centre=1) for c in (2, 3))
    picture = one.plot("pictures/one.png")
    assert Path("pictures/one.png").read_bytes() == picture
    assert picture.startswith(b"\x89PNG")
    assert replace(one, order=other.order)._repr_png_() != picture
    with pytest.raises(cvrp.InputError, match=r"must end in \.png"):
        one.plot("one.pdf")
