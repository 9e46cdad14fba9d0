import subprocess
import sys
from pathlib import Path

import pytest

import cvrp
from cvrp.registry import ALL_KINDS

QUICK = ("instance=demo-n31", "tracking.enabled=false", "plot=false", "budget.iterations=1")
ROUTER = "class Mine:\n    def route(self, instance, customers, context):\n        return customers"
PIPELINE = "# @package _global_\n# Ours.\ndefaults:\n  - override /constructor: rfcs\n"


@pytest.mark.slow
@pytest.mark.parametrize("kind", ALL_KINDS)
def test_a_new_package_passes_its_own_tests_and_ruff(cli, kind):
    assert cli("new-plugin", "my-idea", f"kind={kind}").status == 0
    for words in (["pytest"], ["ruff", "check"], ["ruff", "format", "--line-length=100", "--diff"]):
        done = subprocess.run([sys.executable, "-m", *words], cwd="my-idea", capture_output=True)
        assert done.returncode == 0, done.stdout.decode()


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("../up", "cannot name a plugin"),
        ("sisr", "has the improver 'sisr'"),
        ("search", "is taken"),
        ("none", "is taken"),
        ("mine", "already exists"),
    ],
)
def test_a_name_that_would_clash_is_refused_and_nothing_is_written(cli, name, words):
    Path("mine").mkdir()
    Path("mine/pyproject.toml").write_text("kept")
    ended = cli("new-plugin", name)
    assert (ended.status, words in ended.err) == (2, True)
    assert [path.read_text() for path in Path().rglob("*.*")] == ["kept"]


def test_a_package_ships_pipelines_and_experiments_without_being_imported(cli, install):
    configs = {
        "pipeline/ours.yaml": PIPELINE,
        "pipeline/cw_parallel.yaml": PIPELINE,
        "experiment/study.yaml": "methods: ['pipeline=ours,cw_parallel seed=0']",
    }
    install("shipper", "raise RuntimeError", configs)
    assert cli("experiment=study", *QUICK).status == 0
    assert [method.split()[0] for method in cvrp.load_results().method] == ["rfcs", "cw_parallel"]
    listed = cli("list").out
    assert "Ours. (from shipper 1.0)" in listed
    assert "(hides that of shipper 1.0)" in listed


def test_a_name_that_two_packages_claim_names_both_and_the_rest_works(cli, install):
    for package in ("first", "second"):
        install(package, ROUTER, {"pipeline/ours.yaml": PIPELINE}, router=["Mine"])
    clash = cli("pipeline=cw_parallel", "router=mine,nn", "seed=0", "-m", *QUICK)
    assert cvrp.load_results().status.tolist() == ["failed", "ok"]
    for text in (
        clash.err,
        cli("pipeline=ours").err,
        cli("list").out,
        cli("check-plugin", "mine").out,
    ):
        assert "first 1.0" in text
        assert "second 1.0" in text


@pytest.mark.parametrize("source", ["import nowhere", "raise SystemExit(3)", "def ("])
def test_a_plugin_that_cannot_be_imported_names_its_package_and_the_rest_works(
    cli, install, source
):
    install("damaged", source, router=["Mine"])
    ended = cli("pipeline=cw_parallel", "router=mine,nn", "seed=0", "-m", *QUICK)
    assert cvrp.load_results().status.tolist() == ["failed", "ok"]
    for text in (ended.err, cli("list").out):
        assert "router 'mine' from damaged 1.0 cannot be imported" in text


WATCHED = """
import sys
from cvrp.cli.main import main

assert main(sys.argv[1:]) == 0
assert not {"mlflow", "pandas", "matplotlib", "scipy.spatial"} & set(sys.modules)
"""


@pytest.mark.parametrize("word", ["--help", "list"])
def test_help_and_list_compile_nothing_and_import_nothing_heavy(monkeypatch, tmp_path, word):
    monkeypatch.setenv("CVRP_CACHE", str(tmp_path / "cache"))
    subprocess.run([sys.executable, "-c", WATCHED, word], check=True, capture_output=True)
    assert not list(tmp_path.rglob("*.nb[ci]"))


NOT_POSIX = """
import os, signal, sys
from cvrp.cli import main, run_command
from cvrp.runs.execution import child

child._POSIX, sys.platform = False, "other"
del os.fork, os.killpg, os.setsid, signal.SIGUSR1
sys.exit(main.main(sys.argv[1:]))
"""


@pytest.mark.slow
def test_a_run_needs_no_fork_and_no_process_groups():
    subprocess.run([sys.executable, "-c", NOT_POSIX, "pipeline=cw_parallel", *QUICK], check=True)
    assert cvrp.load_results().status.tolist() == ["ok"]


def test_a_package_that_is_not_installed_or_whose_class_has_moved_gets_the_remedy(cli, install):
    cli("new-plugin", "idea")
    for key in ("pipeline", "improver"):
        assert "pip install -e ./idea" in cli(f"{key}=idea").err
    install("moved", ROUTER, router=["Old"])
    assert "moved:Old has moved, mend the entry point" in cli("check-plugin", "old").out


def test_compare_names_the_runs_from_before_an_edit(cli, install):
    install("edited", ROUTER, router=["Mine"])
    cli("pipeline=rfcs", "router=mine,nn", "seed=0,1,2", "-m", "instance=demo-n31")
    assert "Outdated" not in cli("compare").out
    Path("site/edited.py").write_text(ROUTER + "[::-1]")
    install("other", "")
    cli("pipeline=rfcs", "router=mine", "instance=demo-n31", "plot=false")
    for source in ("output=runs", "tracking.experiment=cvrp"):
        out = cli("compare", source).out
        assert out.count("Outdated") == 1
        assert "2 of the 3 runs of rfcs+mine are from before the source of router mine" in out
