import csv

import pytest
from hypothesis import given

import cvrp
from tests import oracles
from tests.examples import instances, random_instance, rays
from tests.methods import run


def canonical(plain, routes):
    return sorted(min(r, r[::-1]) if plain.symmetric else r for r in routes)


def test_every_expected_cost_of_the_report_is_met(shared):
    with (shared / "report/results.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["expected"]]
    assert len(rows) == 80
    found = [run(cvrp.read(row["instance"]), row["overrides"]).cost for row in rows]
    assert found == [float(row["expected"]) for row in rows]


@pytest.mark.parametrize("overrides", ["pipeline=cw_sequential", "pipeline=cw_parallel"])
@given(instances())
def test_savings_give_the_routes_of_the_plain_description(overrides, instance):
    plain = oracles.Plain(instance)
    expected = oracles.METHODS[overrides](plain)
    assert canonical(plain, run(instance, overrides).routes) == canonical(plain, expected)


@pytest.mark.parametrize("router", ["nn", "trackpath"])
@given(instances(limits=[False]))
def test_radar_radius_gives_the_routes_of_the_plain_description(router, instance):
    overrides, plain = f"pipeline=fj_radar router={router}", oracles.Plain(instance)
    assert canonical(plain, run(instance, overrides).routes) == canonical(
        plain, oracles.METHODS[overrides](plain)
    )


@given(instances())
def test_optimal_cutting_costs_what_dijkstra_finds(instance):
    plain = oracles.Plain(instance)
    expected = plain.cost(oracles.dijkstra_split(plain, plain.customers))
    assert run(instance, "pipeline=rfcs constructor.tour=file").cost == pytest.approx(expected)


def test_greedy_cutting_closes_a_route_when_the_next_customer_does_not_fit():
    instance = cvrp.Instance.from_coordinates([(0, 0), (0, 1), (0, 9), (0, 10)], [0, 1, 1, 1], 2)
    by_file = "pipeline=rfcs constructor.tour=file"
    assert run(instance, f"{by_file} constructor.split=greedy").routes == [[1, 2], [3]]
    assert run(instance, by_file).routes == [[1], [2, 3]]


def test_the_default_giant_tour_beats_the_file_order():
    instance = random_instance(1, 80)
    by_file = run(instance, "pipeline=rfcs constructor.tour=file").cost
    assert run(instance, "pipeline=rfcs").cost < 0.7 * by_file


def test_fisher_jaikumar_skips_a_length_limit_with_the_reason():
    result = run(rays(max_length=30), "pipeline=fj_radar")
    assert result.status == "skipped"
    assert "route-length limit" in result.error


@pytest.mark.parametrize("pipeline", ["cw_parallel", "cw_sequential", "rfcs", "fj_radar"])
def test_constructions_work_beyond_the_size_of_a_dense_matrix(pipeline):
    assert run(random_instance(0, 2600), f"pipeline={pipeline}").status == "ok"
