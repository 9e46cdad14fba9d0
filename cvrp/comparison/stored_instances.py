"""Finding the instance of a stored run again."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from cvrp.errors import InputError
from cvrp.instances.generated.built_in import RECIPES
from cvrp.instances.loading import Reference, load
from cvrp.instances.public.catalog import identify
from cvrp.instances.public.download import fetch, local_copy
from cvrp.instances.reading import SETTINGS, Reading
from cvrp.instances.sources import Source
from cvrp.model.instance import Instance
from cvrp.runs.layout import instances_folder


class Found(NamedTuple):
    """A stored run's instance, where it was found, and its hash and best known cost."""

    source: Source
    instance: Instance
    reference: Reference
    reading: Reading


def stored_reading(row: Any) -> Reading:
    """The settings with which the run in a row of ``Runs.table`` read its instance."""
    return Reading.from_text({k: v for k in SETTINGS if (v := getattr(row, k)) != "default"})


def find_instance(
    row: Any, output: Path, others: Sequence[Source] = (), download: bool = False, rules: tuple = ()
) -> Found | None:
    """The instance of a row of ``Runs.table``, read with the run's settings, or None.

    A file is accepted only if its hash is the stored one. ``others`` are further places to try,
    and ``download`` allows fetching an instance of the catalog, and asking a run's ``roads=``.
    ``rules`` are those of a stored ``Instance``; they go into the result's source.
    """
    for source in _places(row, output, others, download):
        source = replace(source, rules=rules)
        for reading in _readings(stored_reading(row), source):
            with suppress(InputError):
                instance, reference = load(source, reading, offline=not download)
                if row.sha256 in ("", reference.sha256):
                    return Found(source, instance, reference, reading)
    return None


def _places(row: Any, output: Path, others: Sequence[Source], download: bool) -> Iterator[Source]:
    """The places where the instance may be, the most likely first."""
    if row.path:
        yield (source := Source.at(row.instance, row.path))
        assert source.path is not None
        # The output folder may have moved, alone or together with the instances.
        for folder in (instances_folder(output), output.parent, Path()):
            yield replace(source, path=folder / source.path.name)
    if (name := row.instance.partition("#")[0]) in RECIPES:
        yield Source(name)
    yield from sorted(others, key=lambda source: source.name != name)
    if listing := identify(row.sha256):
        with suppress(InputError):
            if path := fetch(listing) if download else local_copy(listing):
                yield Source(row.instance, path)


def _readings(reading: Reading, source: Source) -> Iterator[Reading]:
    """The stored settings, and then the same with the other files beside the instance's file.

    Their paths are stored as typed, so they may be relative to another working directory.
    """
    yield reading
    if reading.files and (own := source.path) is not None:
        yield reading.beside(own)
