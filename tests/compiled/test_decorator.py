import subprocess
import sys
from pathlib import Path

CALLEE = "from cvrp.compiled import kernel\n@kernel\ndef answer():\n    return {}\n"
CALLER = "from cvrp.compiled import kernel\nfrom callee import answer\n"
CALLER += "@kernel\ndef ask():\n    return answer()\n"
SCRIPT = "from caller import ask; print(ask(), sum(ask.stats.cache_hits.values()))"


def test_a_kernel_is_cached_until_a_kernel_that_it_calls_is_edited(tmp_path, monkeypatch):
    monkeypatch.setenv("CVRP_CACHE", str(tmp_path / "cache"))
    Path("caller.py").write_text(CALLER)
    outputs = []
    for value in (1, 1, 2):
        Path("callee.py").write_text(CALLEE.format(value))
        outputs.append(subprocess.check_output([sys.executable, "-B", "-c", SCRIPT]).split())
    assert outputs == [[b"1", b"0"], [b"1", b"1"], [b"2", b"0"]]


def test_without_a_writable_cache_no_kernel_is_stored_beside_its_source(monkeypatch):
    Path("a-file").touch()
    monkeypatch.setenv("CVRP_CACHE", "a-file/cache")
    Path("caller.py").write_text(CALLER)
    for value in (1, 2):
        Path("callee.py").write_text(CALLEE.format(value))
        assert subprocess.check_output([sys.executable, "-B", "-c", SCRIPT]).split() == [
            str(value).encode(),
            b"0",
        ]
    assert not Path("__pycache__").exists()
