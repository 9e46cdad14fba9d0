"""Running independent parts of one search side by side, such as the annealings of its members."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Generic, TypeVar

from cvrp_search.engine.search import Search

Own = TypeVar("Own", bound=Search)
Result = TypeVar("Result")


class Team(Generic[Own]):
    """A search, and a fork of it for each further thread.

    The threads share no data that changes, and their results are merged in a fixed order. So a run
    with a budget of iterations repeats.
    """

    def __init__(self, search: Own, threads: int) -> None:
        self.search, self.size = search, threads
        self._forks = [search.fork() for _ in range(threads - 1)]
        self.searches = [search, *self._forks]

    def run(self, job: Callable[[Own, int], Result]) -> list[Result]:
        """Call ``job(search, number)`` on each thread, and return the results by number.

        The search itself is number 0, and stays on the calling thread. Afterwards it has the
        iterations of all threads and their best solution, also if the job was interrupted.
        """
        search, before, team = self.search, self.search.done, self.searches
        for own in team:
            own.done, own.pace = before, self.size
        try:
            with ThreadPoolExecutor(self.size) as pool:
                try:
                    jobs = [pool.submit(job, own, k) for k, own in enumerate(self._forks, 1)]
                    return [job(search, 0), *(own.result() for own in jobs)]
                except BaseException:
                    for fork in self._forks:
                        fork.annealer.cancelled = True
                    raise
        finally:
            search.pace = 1
            search.done = before + sum(own.done - before for own in team) // self.size
            for fork in self._forks:
                search.take_best(fork)
