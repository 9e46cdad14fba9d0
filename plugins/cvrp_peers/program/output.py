"""The solutions in what a program prints or writes, as it arrives."""

import re
from pathlib import Path

Routes = list[list[int]]

_ROUTE = re.compile(rb"\s*route\s*#?\s*(\d*)\s*:([\d\s,]*)", re.IGNORECASE)
_COST = re.compile(rb"\s*cost\b", re.IGNORECASE)
_NUMBER = re.compile(rb"\d{1,18}")


class SolutionStream:
    """Splits a program's output into solutions.

    A solution ends when it has as many visits as there are customers, at a ``Cost`` line, or where
    the route numbers start again. A line such as ``Route 1: 523``, whose only number is above the
    number of customers, reports a length or a load and is ignored.
    """

    def __init__(self, customers: int) -> None:
        self._customers, self._rest = customers, b""
        self._routes: Routes = []
        self._number, self._visits = -1, 0

    def feed(self, text: bytes) -> list[Routes]:
        """Read more output, and return the solutions that end in it. They are not checked."""
        *lines, self._rest = (self._rest + text.replace(b"\r", b"\n")).split(b"\n")
        ended: list[Routes] = []
        for line in lines:
            if route := _ROUTE.fullmatch(line):
                visits = [int(word) for word in _NUMBER.findall(route[2])]
                if len(visits) == 1 and visits[0] > self._customers:
                    continue
                if route[1] and int(route[1][:18]) <= self._number:
                    ended += self._take()
                self._routes.append(visits)
                self._number = int(route[1][:18] or -1)
                self._visits += len(visits)
            if self._visits >= self._customers or _COST.match(line):
                ended += self._take()
        return ended

    def finish(self) -> list[Routes]:
        return self.feed(b"\n") + self._take()

    def _take(self) -> list[Routes]:
        routes, self._routes, self._number, self._visits = self._routes, [], -1, 0
        return [routes] if any(routes) else []


class SolutionFile:
    """A file that the program may append to, write anew or replace."""

    def __init__(self, path: Path, customers: int) -> None:
        self._path, self._customers = path, customers
        self._stream, self._content = SolutionStream(customers), b""
        self._version: object = None

    def poll(self) -> list[Routes]:
        try:
            status = self._path.stat()
            if (version := (status.st_ino, status.st_size, status.st_mtime_ns)) == self._version:
                return []
            content = self._path.read_bytes()
        except OSError:
            return []
        if not content.startswith(self._content):
            self._stream, self._content = SolutionStream(self._customers), b""
        new, self._content, self._version = content[len(self._content) :], content, version
        return self._stream.feed(new)

    def finish(self) -> list[Routes]:
        self._version = None  # Two writes may have had one time stamp.
        return self.poll() + self._stream.finish()
