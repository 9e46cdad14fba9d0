import base64
from pathlib import Path

import pytest

import cvrp
from tests.docs.samples import ROOT


@pytest.mark.slow
def test_the_tutorial_notebook_ends_in_a_verdict_and_a_picture(tmp_path, monkeypatch):
    import nbformat
    from nbclient import NotebookClient

    for name in ("IPYTHONDIR", "JUPYTER_RUNTIME_DIR", "JUPYTER_DATA_DIR"):
        monkeypatch.setenv(name, str(tmp_path / "jupyter"))
    notebook = nbformat.read(ROOT / "docs/study.ipynb", as_version=4)
    NotebookClient(notebook, timeout=600).execute()

    shown = [
        out.data for cell in notebook.cells for out in cell.get("outputs", ()) if "data" in out
    ]
    assert any('<progress value="60" max="60">' in data.get("text/html", "") for data in shown)
    assert "significantly better than" in shown[-2]["text/html"]
    assert "Savings (reported)" in shown[-2]["text/html"]
    assert base64.b64decode(shown[-1]["image/png"]).startswith(b"\x89PNG")
    runs = cvrp.load_results("study")
    assert runs[runs.status == "ok"].method.value_counts().to_dict() == dict.fromkeys(
        ["border", "auto", "nearest", "Savings"], 20
    )
    assert Path("study/charts/profile.pdf").read_bytes().startswith(b"%PDF")
