import importlib
import subprocess
import sys
from pathlib import Path

import pytest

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


@pytest.mark.slow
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


def load(files):
    """The function ``ask`` of freshly imported files."""
    for name, text in files.items():
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(
            "import numpy as np\nfrom cvrp.compiled import inlined, kernel\n" + text
        )
    for name in ("caller", "callee", "package", "package.callee"):
        sys.modules.pop(name, None)
    importlib.invalidate_caches()
    return importlib.import_module("caller").ask


INLINED = "@inlined\ndef answer():\n    return VALUE\n"
WAYS = {
    "module.function": ("import callee", "callee.answer()", INLINED),
    "package.module.function": ("import package.callee", "package.callee.answer()", INLINED),
    "another name": ("from callee import answer as other", "other()", INLINED),
    "module.constant": ("import callee", "callee.size", "size = VALUE"),
    "lower-case constant": ("from callee import size", "size", "size = VALUE"),
    "array": ("from callee import table", "table[0]", "table = np.array([VALUE])"),
    "default argument": (
        "import callee",
        "callee.answer()",
        "@inlined\ndef answer(size=VALUE):\n    return size\n",
    ),
    "closure": (
        "import callee",
        "callee.answer()",
        "def make(size):\n    return inlined(lambda: size)\nanswer = make(VALUE)\n",
    ),
}


@pytest.mark.parametrize("way", WAYS)
def test_an_edit_is_noticed_however_the_kernel_reaches_it(way, tmp_path, monkeypatch):
    monkeypatch.setenv("CVRP_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.syspath_prepend(tmp_path)
    statement, expression, callee = WAYS[way]
    seen = []
    for value in ("1", "1", "2"):
        files = dict.fromkeys(["callee.py", "package/callee.py"], callee.replace("VALUE", value))
        # The import comes after the kernel, which is as valid as before it.
        ask = load(
            files | {"caller.py": f"@kernel\ndef ask():\n    return {expression}\n{statement}"}
        )
        seen.append((ask(), sum(ask.stats.cache_hits.values())))
    assert seen == [(1, 0), (1, 1), (2, 0)]


def ask_in_new_process():
    """The kernel's answer, and how often it was found in the cache."""
    return subprocess.check_output([sys.executable, "-B", "-c", SCRIPT], text=True).split()


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("CVRP_CACHE", str(tmp_path / "cache"))
    Path("caller.py").write_text(CALLER)
    Path("callee.py").write_text(CALLEE.format(7))
    return tmp_path / "cache"


@pytest.mark.slow
def test_a_copy_of_the_code_in_another_folder_uses_the_same_cache(cache, monkeypatch):
    assert ask_in_new_process() == ["7", "0"]
    Path("copy").mkdir()
    for name in ("caller.py", "callee.py"):
        Path(name).rename(Path("copy", name))
    monkeypatch.chdir("copy")
    assert ask_in_new_process() == ["7", "1"]


@pytest.mark.slow
@pytest.mark.parametrize(("pattern", "kept"), [("*.nbc", 0), ("*.nbc", 200), ("*.nbi", 30)])
def test_a_damaged_cache_file_is_compiled_again_and_replaced(cache, pattern, kept):
    ask_in_new_process()
    for path in cache.rglob(pattern):
        path.write_bytes(path.read_bytes()[:kept])
    assert [ask_in_new_process(), ask_in_new_process()] == [["7", "0"], ["7", "1"]]


@pytest.mark.skipif(sys.platform == "win32", reason="limits the size of files")
def test_a_cache_that_refuses_writes_is_not_used(cache):
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10)); "
    assert subprocess.check_output([sys.executable, "-B", "-c", limit + SCRIPT]).split()[0] == b"7"
