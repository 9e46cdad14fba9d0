"""A candidate's score follows the order of the aims: orders served, vehicles, and then cost."""

import pytest

import cvrp
from cvrp.instances.loading import Reference
from cvrp.runs.record import new_record
from cvrp.scripting.evaluating import Scorer

POINTS, DEMANDS = [(0, 0), (10, 0), (20, 0), (30, 0), (0, 5)], [0, 1, 1, 1, 1]
SHORT = {"max_vehicles": 1, "unserved": "allow"}


def gap(monkeypatch, options, stock, own):
    """The score if the stock operators and the candidate end with these routes."""
    instance = cvrp.Instance.from_coordinates(POINTS, DEMANDS, 2, **options)

    def run(scorer, method):
        solution = cvrp.Solution(instance, stock if method is scorer._stock else own)
        record = new_record(scorer._jobs[0])
        record.status = "ok"
        record.score(solution, Reference(record.sha256))
        return [record]

    monkeypatch.setattr(Scorer, "_run", run)
    with cvrp.Evaluator(instance, iterations=1, output="out") as evaluate:
        return evaluate("candidate = None\n").gap


@pytest.mark.parametrize(
    ("options", "stock", "own", "expected"),
    [
        (SHORT, [[1, 2]], [[2]], 100),
        (SHORT, [[2, 3]], [[2]], 100 - 100 / 3),
        (SHORT, [[1]], [[2, 3]], -100 + 49),
        (SHORT, [[2, 3]], [[1, 2]], -100 / 3),
        (SHORT | {"prizes": [None, None, 0, None, None]}, [[3]], [[2, 3]], 0),
        (SHORT | {"priorities": [0, 1, 1, 3, 0]}, [[3]], [[1, 2]], 100 - 49),
        (SHORT | {"groups": ["", "", "a", "a", ""]}, [[1, 3]], [[1, 2]], -100 / 3),
        ({"minimize_vehicles": True}, [[2, 3], [1, 4]], [[2, 3], [1], [4]], 104.4322),
    ],
)
def test_leaving_out_an_order_or_adding_a_vehicle_outweighs_the_cost(
    monkeypatch, options, stock, own, expected
):
    assert gap(monkeypatch, options, stock, own) == pytest.approx(expected, abs=1e-3)
