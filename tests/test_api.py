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
from tests.instances import ORDERS, rays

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
