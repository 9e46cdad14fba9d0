import pytest

from tests.caches import with_shared_kernels
from tests.runs.sweeps import GATED, PLUGINS, Gate, rows, strays

UNDISTURBED = pytest.StashKey[list]()


@pytest.fixture
def gate(install, tmp_path, monkeypatch):
    """Installs the moody constructor."""
    install("moods", PLUGINS, constructor=["Moody"])
    monkeypatch.setenv("GATE", str(tmp_path / "gate"))
    yield Gate(tmp_path / "gate")
    for process in strays():
        process.kill()


@pytest.fixture
def undisturbed(command, gate, pytestconfig, tmp_path_factory):
    """The rows of the gated sweep without a fault. The first test that needs them runs it."""
    if UNDISTURBED not in pytestconfig.stash:
        output = tmp_path_factory.mktemp("undisturbed")
        gate.let(6)
        assert command(*GATED, f"output={output}", "tracking.enabled=false").status == 0
        pytestconfig.stash[UNDISTURBED] = rows(output)
    return pytestconfig.stash[UNDISTURBED]


@pytest.fixture
def no_kept_store(tmp_path_factory, monkeypatch):
    """A cache without an empty MLflow store, so that MLflow must build one."""
    cache = with_shared_kernels(tmp_path_factory.mktemp("cache"))
    monkeypatch.setenv("CVRP_CACHE", str(cache))
    return cache
