from types import SimpleNamespace

from cvrp.runs.coordination import progress


def test_the_time_left_starts_from_the_budgets_and_then_follows_the_pace(monkeypatch):
    clock = SimpleNamespace(now=0)
    monkeypatch.setattr(progress, "time", SimpleNamespace(monotonic=lambda: clock.now))
    jobs = [SimpleNamespace(key=k, expected_seconds=s) for k, s in enumerate([10, 10, 100, 60])]
    left = progress.TimeLeft(jobs, workers=2)
    left.drop(3)
    assert str(left) == "0:01:00 left"
    for key, clock.now in ((0, 30), (1, 50)):
        left.finish(key)
    clock.now += 5
    assert str(left) == "0:03:15 left"
