"""Finding the instance that a name in imported results refers to."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from cvrp.comparison.bounds import best_bounds
from cvrp.comparison.runs import from_folder
from cvrp.comparison.stored_instances import find_instance, stored_reading
from cvrp.errors import InputError, unknown
from cvrp.instances.generated.built_in import RECIPES
from cvrp.instances.loading import Reference, load
from cvrp.instances.public.catalog import listings
from cvrp.instances.reading import SETTINGS, Reading
from cvrp.instances.sources import Source, find_source
from cvrp.model.instance import Instance


class Named(NamedTuple):
    """``instance`` is None for a public one that was not needed, and so was not read."""

    source: Source
    reading: Reading
    reference: Reference
    instance: Instance | None
    lower_bound: float | None = None


class InstanceNames:
    """Looks among the given sources, then the stored runs, then the catalog.

    Results compare only under equal settings. So unless some are given, an instance is read as
    its stored runs read it, which is added to ``remarks``.
    """

    def __init__(self, sources: list[Source], reading: Reading, output: Path) -> None:
        self._given = {_loose(source.name): source for source in sources}
        self._given_exactly = {source.name: source for source in sources}
        self._spellings: dict[str, str] = {}
        self._reading, self._output = reading, output
        self._stored: dict[str, list[Any]] = {}
        if (output / "results.csv").is_file():
            table = from_folder(output).table
            table = table.assign(best_bound=best_bounds(table, []))[table.sha256 != ""]
            for row in table.drop_duplicates(["instance", "sha256", *SETTINGS]).itertuples():
                self._stored.setdefault(_loose(row.instance), []).append(row)
        self._names_by_key: dict[str, set[str]] = {}
        stored = (row.instance for rows in self._stored.values() for row in rows)
        for name in (*self._given_exactly, *stored):
            self._names_by_key.setdefault(_loose(name), set()).add(name)
        self._public = {_loose(name): name for name in (*listings(), *RECIPES)}
        self.remarks: list[str] = []

    def knows(self, name: str) -> bool:
        return any(_loose(name) in names for names in (self._given, self._stored, self._public))

    def one_spelling(self, name: str) -> str:
        """The first spelling met of this name, such as ``X-n101-k25`` for ``x_n101_k25``.

        Given or stored instances whose names differ only in such ways are kept apart.
        """
        key = _loose(name)
        alike = self._names_by_key.get(key, set())
        if name in alike and len(alike) > 1:
            return name
        if (first := self._spellings.setdefault(key, name)) != name:
            self.remarks.append(
                f"'{name}' and '{first}' are one instance; its results are all kept"
            )
        return first

    def find(self, name: str, needs_instance: bool) -> Named:
        rows = self._stored.get(key := _loose(name), [])
        rows = [row for row in rows if row.instance == name] or rows
        reading = self._reading_of(name, rows)
        if key in self._given:
            source = self._given_exactly.get(name, self._given[key])
            named = Named(source, reading, *load(source, reading)[::-1])
        elif len({row.sha256 for row in rows}) > 1:
            raise InputError(f"several stored instances are called {name}; name one with instance=")
        elif rows and (found := find_instance(rows[0], self._output)):
            same = reading == stored_reading(rows[0])
            instance, reference = found[1:3] if same else load(found.source, reading)
            named = Named(
                replace(found.source, name=rows[0].instance), reading, reference, instance
            )
        elif key in self._public:
            named = _public(self._public[key], reading, needs_instance)
        elif rows:
            raise InputError(f"the file of {name} has moved or changed; name it with instance=")
        else:
            known = [own.name for own in self._given.values()] + list(self._public.values())
            raise unknown(
                "instance", name, known + [own[0].instance for own in self._stored.values()]
            )
        alike = (
            r for r in rows if (r.sha256, stored_reading(r)) == (named.reference.sha256, reading)
        )
        return named._replace(
            lower_bound=next((r.best_bound for r in alike if r.best_bound > 0), None)
        )

    def _reading_of(self, name: str, rows: list[Any]) -> Reading:
        readings = set(map(stored_reading, rows))
        if self._reading != Reading() or not readings or Reading() in readings:
            return self._reading
        if len(readings) > 1:
            raise InputError(f"{name} is stored under several settings; give the keys of one")
        given = " ".join(f"{k}={v}" for k in SETTINGS if (v := getattr(rows[0], k)) != "default")
        self.remarks.append(f"taken to hold under {given}, as the stored runs do")
        return readings.pop()


def _public(name: str, reading: Reading, needs_instance: bool) -> Named:
    listing = listings().get(name)
    if listing and not needs_instance and replace(reading, max_vehicles=None) == Reading():
        reference = Reference(listing.sha256, listing.cost, listing.fleet)
        return Named(Source(name), reading, reference, None)
    source = find_source(name)
    return Named(source, reading, *load(source, reading)[::-1])


def _loose(name: str) -> str:
    """A name without the differences in case, dashes and underscores that papers introduce."""
    return re.sub(r"[\s_\u2010-\u2015\u2212-]+", "-", name.strip().casefold().removesuffix(".vrp"))
