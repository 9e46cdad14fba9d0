"""Several threads on an instance that is small enough to be bred."""

import threading
from dataclasses import replace

import pytest

import cvrp
from cvrp.instances.generated.generator import Recipe
from cvrp_search.engine.annealing import anneal
from cvrp_search.engine.search import Schedule
from cvrp_search.engine.strategy import Strategy
from cvrp_search.engine.team import Team
from cvrp_search.evaluators.plain import breeding
from cvrp_search.evaluators.plain.search import PlainSearch


@pytest.fixture(scope="module")
def town():
    return Recipe(80, route_size=9).instance("town")


@pytest.mark.parametrize("threads", [2, 3])
@pytest.mark.parametrize("change", [{}, {"minimize_vehicles": True}, {"capacity": 200}], ids=str)
def test_threads_share_an_iteration_budget_and_repeat_their_result(town, change, threads):
    instance = replace(town, **change)
    first, again = (cvrp.solve(instance, iterations=220_000, threads=threads) for _ in range(2))
    assert (first.status, first.routes) == ("ok", again.routes)
    assert 220_000 <= first.stages[-1].records["iterations"] <= 220_000 + threads
    assert first.cost < first.stages[0].cost


def test_members_are_annealed_on_as_many_threads_as_were_asked_for(town, monkeypatch):
    seen = []

    def noted(*arguments, **options):
        seen.append(threading.current_thread() is threading.main_thread())
        return anneal(*arguments, **options)

    monkeypatch.setattr(breeding, "anneal", noted)
    cvrp.solve(town, iterations=1)
    seen.clear()
    cvrp.solve(town, iterations=100_000, threads=2, parameters={"improver.auto.members": 4})
    assert sorted(seen) == [False, False, True, True]


def test_an_interrupt_stops_the_other_threads_and_keeps_their_best(town):
    start, reports = cvrp.solve(town, "cw_parallel").solution, []
    context = cvrp.Context(iterations=10**12, threads=2, on_report=reports.append)
    search, improved = PlainSearch(start, context, Strategy()), threading.Event()

    def job(own, number):
        if number == 0:
            improved.wait(60)
            raise KeyboardInterrupt
        own.load_routes(own.best_routes)
        anneal(own, Schedule(), until=1e-7)
        improved.set()
        anneal(own, Schedule())  # Without the interrupt, this would take days.

    with pytest.raises(KeyboardInterrupt), search.reporter:
        Team(search, 2).run(job)
    assert cvrp.Solution(town, reports[-1]).cost < start.cost
