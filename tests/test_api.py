import subprocess
import sys

import pytest

import cvrp
from tests.instances import rays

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


def test_solve_refuses_an_unknown_parameter():
    with pytest.raises(cvrp.InputError, match="population"):
        cvrp.solve(rays(), "cw_ga", parameters={"improver.ga.populaton": 5})


def test_solve_leaves_hydra_mlflow_and_the_folder_alone(tmp_path):
    subprocess.run([sys.executable, "-c", INSIDE_HYDRA], check=True)
    assert not list(tmp_path.iterdir())
