"""Finding the instance that a name in imported results refers to."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from cvrp.comparison.bounds import best_bounds
from cvrp.comparison.runs import from_folder
from cvrp.comparison.stored_instances import find_instance, stored_reading
from cvrp.errors import InputError, unknown
from cvrp.importing.rules import Rules, instance_sources
from cvrp.instances.generated.built_in import RECIPES
from cvrp.instances.loading import Reference, load
from cvrp.instances.public.catalog import listings
from cvrp.instances.reading import SETTINGS, Reading
from cvrp.instances.sources import Source, find_source
from cvrp.model.instance import Instance
from cvrp.notation.numbers import first_few
from cvrp.pipeline.method import with_rules
from cvrp.reproducing.stored_methods import StoredCodeError, StoredMethods
from cvrp.runs.own_code import own_plugins, rule_label, source_path
from cvrp.runs.storage.output_folder import read_record


class Problem(NamedTuple):
    """The keys that were given for the results. ``rules`` is None if ``rule=`` was not given."""

    reading: Reading
    rules: Rules | None = None


class Named(NamedTuple):
    """``instance`` is None for a public one that was not needed, and so was not read.

    An instance that was needed has its rules. The ``sources`` of ``rules`` include those of an
    ``Instance`` object's own rules.
    """

    source: Source
    reading: Reading
    reference: Reference
    instance: Instance | None
    rules: Rules = Rules()
    lower_bound: float | None = None


class InstanceNames:
    """Looks among the given sources, then the stored runs, then the catalog.

    Results compare only under equal settings and rules. So unless some are given, those of an
    instance's stored runs apply, which is added to ``remarks``. The stored code of their rules
    is run only if ``runs_code`` allows it.
    """

    def __init__(
        self, sources: list[Source], problem: Problem, output: Path, runs_code: bool
    ) -> None:
        self._given = {_loose(source.name): source for source in sources}
        self._given_exactly = {source.name: source for source in sources}
        self._spellings: dict[str, str] = {}
        self._problem, self._output = problem, output
        self._methods = StoredMethods(output, runs_code)
        self._stored: dict[str, list[Any]] = {}
        if (output / "results.csv").is_file():
            table = from_folder(output).table
            table = table.assign(best_bound=best_bounds(table, []))[table.sha256 != ""]
            table = table.sort_values("started", ascending=False, kind="stable")
            problems = table.drop_duplicates(["instance", "sha256", "rule", *SETTINGS])
            for row in problems.itertuples():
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
        rows = self._stored.get(_loose(name), [])
        rows = [row for row in rows if row.instance == name] or rows
        model = self._model(name, rows)
        reading = self._problem.reading if model is None else stored_reading(model)
        named = self._read(name, rows, reading, needs_instance)
        rows = [row for row in rows if row.sha256 == named.reference.sha256]
        try:
            named = self._under_rules(named, model, rows, needs_instance)
        except StoredCodeError:
            raise InputError(
                f"the routes of {name} were not checked, as its rules are code in {self._output}. "
                "If you trust that, add run_code=true"
            ) from None
        problem = (reading, named.rules.identity or "default")
        bounds = (row.best_bound for row in rows if (stored_reading(row), row.rule) == problem)
        return named._replace(lower_bound=next((own for own in bounds if own > 0), None))

    def _read(self, name: str, rows: list[Any], reading: Reading, needs_instance: bool) -> Named:
        key = _loose(name)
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
        return named

    def _model(self, name: str, rows: list[Any]) -> Any:
        """The stored row whose settings and rules apply, or None if the given ones do.

        Among versions of one rule, the latest applies.
        """
        latest = {(stored_reading(row), rule_label(row.rule)): row for row in reversed(rows)}
        if self._problem != Problem(Reading()) or not latest or (Reading(), "default") in latest:
            return None
        if len(latest) > 1:
            some = first_few([_keys(row) for row in latest.values()])
            raise InputError(
                f"{name} is stored under several settings; give the keys of one: {some}"
            )
        (row,) = latest.values()
        self.remarks.append(f"taken to hold under {_keys(row)}, as the stored runs do")
        return row

    def _under_rules(self, named: Named, model: Any, rows: list[Any], builds: bool) -> Named:
        """Add the given rules or those of the ``model`` row, and an ``Instance`` object's own."""
        rules, own = self._problem.rules or Rules(), named.source.rules
        added = rules.stages
        if model is not None and model.rule != "default":
            if (record := read_record(self._output, model.key)) is None:
                raise InputError(f"the record of a run under rule={model.rule} is missing")
            rules, added = Rules.of_record(record), self._methods.rules(record) if builds else ()
        sources = {key: source_path(stage) for key, stage in own_plugins((), own).items()}
        if rows and not own and (record := read_record(self._output, rows[0].key)):
            sources = instance_sources(record)
            own = self._methods.instance_rules(record) if builds else ()
        if not (rules.identity or sources):
            return named
        instance = named.instance
        return named._replace(
            instance=with_rules(instance, (*own, *added)) if builds and instance else instance,
            reference=Reference(named.reference.sha256),
            rules=rules._replace(sources={**sources, **rules.sources}),
        )


def _keys(row: Any) -> str:
    """The keys that state the problem of a stored row."""
    values = {key: getattr(row, key) for key in SETTINGS} | {"rule": rule_label(row.rule)}
    return " ".join(f"{key}={value}" for key, value in values.items() if value != "default")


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
