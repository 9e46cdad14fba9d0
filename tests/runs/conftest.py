import pytest

from tests.runs.sweeps import PLUGINS, Gate, strays


@pytest.fixture
def gate(install, tmp_path, monkeypatch):
    """Installs the moody constructor."""
    install("moods", PLUGINS, constructor=["Moody"])
    monkeypatch.setenv("GATE", str(tmp_path / "gate"))
    yield Gate(tmp_path / "gate")
    for process in strays():
        process.kill()
