from pathlib import Path

import pytest

import cvrp
from cvrp.runs.tracking.mlflow_store import embedded_uri, open_client
from tests.runs.sweeps import MOODY, rows, strays
from tests.servers import wait_until

FAULTS = {
    "raises": ("raised RuntimeError: out of ideas", "in construct"),
    "nonsense": ("gave an invalid result", "Traceback"),
    "meddles": ("changed the instance", "Traceback"),
    "hangs": ("hard time limit", "in construct"),
    "crashes": ("killed its process (Segmentation fault)", "in construct"),
    "exits": ("killed its process (exit status 3)", "exit status 3"),
}


@pytest.mark.slow
def test_each_kind_of_fault_fails_its_own_run_and_no_other(command, gate, tmp_path):
    moods = f"constructor.mood={','.join(FAULTS)},good"
    ended = command(*MOODY, moods, "seed=0", "budget.hard_seconds=3")
    assert ended.status == 1
    assert "Traceback" not in ended.err
    frame, client = cvrp.load_results(), open_client(embedded_uri(Path("runs")))
    for row, (cause, trace) in zip(frame.itertuples(), FAULTS.values(), strict=False):
        assert (row.status, client.get_run(row.run_id).info.status) == ("failed", "FAILED")
        assert row.error.startswith("constructor moody")
        assert cause in row.error
        assert trace in Path(client.download_artifacts(row.run_id, "traceback.txt")).read_text()
    command(*MOODY, "seed=0", "output=calm", "tracking.enabled=false")
    assert rows() == rows("calm") != []
    wait_until(lambda: not strays())


def test_fail_fast_stops_at_the_first_failure(cli, gate):
    words = [*MOODY, "constructor.mood=raises,good", "fail_fast=true", "tracking.enabled=false"]
    assert cli(*words).status == 1
    assert cvrp.load_results().status.tolist() == ["failed"]
