"""The time that one new candidate operator takes, in a sweep of its own and in an ``Evaluator``."""

import statistics
import tempfile
import time
import uuid

import cvrp

_SOURCE = """
class Near:
    def ruin(self, view, centre):
        for rank in range(8):
            if view.random() < 0.9{digits}:
                view.remove(view.successor(view.neighbour(centre, rank)))
        view.remove(centre)
"""
_SETTINGS = {"seeds": 0, "seconds": 0.1, "tracking": False}
_CANDIDATES = 7


def new_source() -> str:
    """A ruin that no cache holds."""
    return _SOURCE.format(digits=uuid.uuid4().int % 10**9)


def by_sweep(folder: str) -> float:
    scope = {"__name__": "__main__"}
    exec(new_source(), scope)
    started = time.perf_counter()
    frame = cvrp.sweep({"new": {"ruin": scope["Near"]}}, output=folder, **_SETTINGS)  # type: ignore[arg-type]
    assert (frame.status == "ok").all()
    return time.perf_counter() - started


def by_evaluator(evaluate: "cvrp.Evaluator") -> float:
    started = time.perf_counter()
    assert evaluate(new_source()).valid
    return time.perf_counter() - started


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        times = {"a sweep": [by_sweep(folder) for _ in range(_CANDIDATES + 1)]}
        if hasattr(cvrp, "Evaluator"):
            with cvrp.Evaluator(output=folder, **_SETTINGS) as evaluate:  # type: ignore[arg-type]
                times["an Evaluator"] = [by_evaluator(evaluate) for _ in range(_CANDIDATES + 1)]
    for way, own in times.items():
        print(f"{way}: {statistics.median(own[1:]):.2f} s for a candidate, with 0.3 s of search")


if __name__ == "__main__":
    main()
