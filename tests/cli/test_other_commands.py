from pathlib import Path

import cvrp
from tests.examples import RAYS


def test_list_shows_plugins_with_their_parameters_pipelines_and_sets(cli):
    out = cli("list").out
    for text in ("trackpath", "improver.ga.population=100", "fj_radar_ga", "pilotto2019", "CMT"):
        assert text in out


def test_check_names_each_fault(cli):
    Path("rays.vrp").write_text(RAYS)
    Path("rays.sol").write_text("Route #1: 1 2 3\n")
    ended = cli("check", "rays.vrp", "rays.sol")
    assert ended.status == 1
    assert "customer 4 is missing" in ended.out
    assert "5 above the capacity" in ended.out


def test_generate_writes_a_readable_file_and_overwrites_no_other(cli):
    assert cli("generate", "customers=17", "output=mine.vrp").status == 0
    assert cli("generate", "customers=18", "output=mine.vrp").status == 2
    assert cvrp.read("mine.vrp").num_customers == 17


def test_fetch_checks_the_offline_folder(cli, shared):
    assert "16 instances" in cli("fetch", "pilotto").out


def test_help_starts_with_commands_to_try(cli):
    ended = cli("--help")
    assert ended.status == 0
    assert "Start here" in ended.out
    assert "route_size" in cli("generate", "--help").out


def test_the_keys_of_other_commands_take_interpolations(cli, monkeypatch):
    monkeypatch.setenv("SIZE", "12")
    assert cli("generate", "customers=${oc.env:SIZE}", "output=n${customers}.vrp").status == 0
    assert cvrp.read("n12.vrp").num_customers == 12
    assert "no results in 12" in cli("compare", "output=${oc.env:SIZE}").err
