import io
import subprocess
import sys
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest

import cvrp
import cvrp.compiled
import cvrp.testing
from tests.examples import ORDERS, rays

INSIDE_HYDRA = """
import sys, cvrp, hydra
from hydra.core.global_hydra import GlobalHydra

with hydra.initialize(version_base=None):
    theirs = GlobalHydra.instance().hydra
    assert cvrp.solve(cvrp.read("demo-n31"), "cw_parallel").status == "ok"
    assert GlobalHydra.instance().hydra is theirs
assert "mlflow" not in sys.modules
"""


def test_solve_takes_stages_and_parameters():
    parameters = {"improver.ga.generations": 2}
    result = cvrp.solve(rays(), "cw_parallel", improver="ga", parameters=parameters, seconds=99)
    assert (result.cost, result.vehicles) == (46, 2)
    assert result.stages[1].records == {"iterations": 2}


class Singles:
    def construct(self, instance, context):
        return [[customer] for customer in range(1, instance.num_customers + 1)]


@dataclass
class Join:
    first: int

    def improve(self, instance, solution, context):
        others = [route for route in solution.routes if route[0] - self.first not in (0, 1)]
        return [*others, [self.first, self.first + 1]]


def test_solve_takes_plugin_objects_and_classes_among_named_stages():
    improvers = [Join(1), "ga", Join(3)]
    parameters = {"improver.ga.generations": 0}
    result = cvrp.solve(
        rays(), "fj_radar", constructor=Singles, improver=improvers, parameters=parameters
    )
    assert [stage.name for stage in result.stages] == ["Singles", "nn", "Join", "ga", "Join2"]
    assert [stage.cost for stage in result.stages[:3]] == [66, 66, 56]
    assert result.cost == 46


def test_solve_refuses_an_object_of_another_kind():
    with pytest.raises(cvrp.InputError, match="is no router: it has no method route"):
        cvrp.solve(rays(), router=Singles())


def test_instances_come_from_data_frames():
    frame = pd.read_csv(io.StringIO(ORDERS), index_col="name").iloc[::-1]
    assert cvrp.read(frame, capacity=10).names == ("Depot", "D", "C", "B", "Caffè")
    ordered = frame.iloc[::-1]
    plain = cvrp.Instance.from_coordinates(ordered[["x", "y"]], ordered.demand, np.int64(10))
    assert cvrp.solve(plain, "cw_parallel", seed=np.int64(1)).cost == 46

    matrix = np.arange(25).reshape(5, 5)
    labelled = pd.DataFrame(matrix, ordered.index, ordered.index)
    assert cvrp.read(frame, capacity=10, distances=labelled).distance(0, 1) == 4
    assert cvrp.read(ordered, capacity=10, distances=pd.DataFrame(matrix)).distance(1, 0) == 5
    assert cvrp.Instance.from_matrix(labelled, ordered.demand, 10).distance(1, 0) == 5


def test_read_takes_columns_as_text_and_distances_as_an_array():
    frame = pd.DataFrame({"who": ["A", "depot", "B"], "need": [1, 0, 2], "kg": [7, 0, 7]})
    matrix = np.array([[0, 1, 2], [3, 0, 4], [5, 6, 0]])
    frame.to_csv("it.csv", index=False)
    for table, roads in [(frame, matrix), ("it.csv", matrix.tolist())]:
        instance = cvrp.read(table, capacity=3, columns="demand:need,name:who", distances=roads)
        assert instance.names == ("depot", "A", "B")
        assert instance.demands.tolist() == [0, 1, 2]
        assert instance.matrix.tolist() == [[0, 3, 4], [1, 0, 2], [6, 5, 0]]
    with pytest.raises(cvrp.InputError, match=r"shape \(2, 3\), but the table has 3 rows"):
        cvrp.read(frame, capacity=9, distances=matrix[:2])
    with pytest.raises(cvrp.InputError, match=r"\[1, 2\] is nan"):
        cvrp.read(frame, capacity=9, distances=np.where(matrix == 4, np.nan, matrix))


def test_distances_in_a_frame_go_by_their_labels():
    table = pd.DataFrame({"id": [7, 8, 9], "demand": [0, 1, 1]})
    expected = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]
    square = pd.DataFrame(expected, [7, 8, 9], ["7", "8", "9"]).iloc[::-1]
    pairs = square.rename_axis(index="from", columns="to").stack().to_frame("km")
    for roads in (square, pairs, pairs.reset_index()):
        assert cvrp.read(table, capacity=2, distances=roads).matrix.tolist() == expected


def test_only_a_table_warns_of_what_was_read_and_at_the_callers_line(recwarn):
    cvrp.read("demo-n31")
    assert not recwarn
    cvrp.read(pd.read_csv(io.StringIO(ORDERS)), capacity=10)
    (warning,) = recwarn
    assert str(warning.message).startswith("Read the table: 4 customers; the depot is 'Depot'")
    assert warning.filename == __file__


@pytest.mark.parametrize("module", [cvrp, cvrp.compiled, cvrp.testing])
def test_all_that_is_public_has_a_docstring(module):
    for name in set(module.__all__) - {"CHECKS"}:
        thing = getattr(module, name)
        assert thing.__doc__, name
        for key, member in vars(thing).items() if isinstance(thing, type) else ():
            if key[0] != "_" and (callable(member) or hasattr(member, "__get__")):
                assert getattr(thing, key).__doc__, (name, key)


def test_solve_refuses_an_unknown_parameter():
    with pytest.raises(cvrp.InputError, match="population"):
        cvrp.solve(rays(), "cw_ga", parameters={"improver.ga.populaton": 5})


def test_solve_leaves_hydra_mlflow_and_the_folder_alone(tmp_path):
    subprocess.run([sys.executable, "-c", INSIDE_HYDRA], check=True)
    assert not list(tmp_path.iterdir())
