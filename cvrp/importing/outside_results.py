"""Reading results from elsewhere: a table of costs, ``.sol`` files, or the tours of a batch."""

import re
from pathlib import Path

from cvrp.errors import InputError
from cvrp.formats.npz.archives import parse_archive
from cvrp.formats.npz.tours import parse_tours
from cvrp.formats.tables.sheets import read_sheets
from cvrp.formats.text import read_bytes, unpack
from cvrp.formats.vrplib.solution import read_solution
from cvrp.importing.costs import Claim, parse_costs
from cvrp.importing.instance_names import InstanceNames
from cvrp.instances.reading import Reading
from cvrp.instances.sources import Source

_SEED_AT_END = re.compile(r"(.+?)[ ._-]+(?:seed|run|s)?[ ._=-]?(\d{1,18})", re.IGNORECASE)
_SEED_ALONE = re.compile(r"(?:seed|run)?[ ._=-]?(\d{1,18})", re.IGNORECASE)


def holds_routes(path: Path) -> bool:
    return path.is_dir() or path.suffix.lower() in (".sol", ".npz")


def table_claims(path: Path, method: str | None, how: Reading) -> tuple[list[Claim], list[str]]:
    content = read_bytes(path)
    try:
        sheets = read_sheets(unpack(content), how.encoding)
        return parse_costs(sheets, how.sheet, how.decimal, method)
    except InputError as error:
        raise InputError(
            f"{path}{' ' if str(error).startswith('line ') else ': '}{error}"
        ) from None


def tour_claims(path: Path, method: str, sources: list[Source]) -> list[Claim]:
    content = read_bytes(path)
    try:
        tours = parse_tours(parse_archive(content))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if len(tours) != len(sources):
        named = f"instance= names {len(sources)}" if sources else "instance= must name their batch"
        raise InputError(f"{path} has the tours of {len(tours)} instances, and {named}")
    return [Claim(s.name, method, routes=routes) for s, routes in zip(sources, tours, strict=True)]


def solution_files(path: Path) -> list[Path]:
    found = (file for file in path.rglob("*") if file.suffix.lower() == ".sol")
    files = sorted(f for f in found if not f.name.startswith(".")) if path.is_dir() else [path]
    if not files:
        raise InputError(f"the folder {path} holds no .sol file")
    return files


def solution_claim(file: Path, method: str, names: InstanceNames) -> Claim:
    """The file is ``NAME.sol`` or ``NAME-seed3.sol``, or lies in ``seed3/`` or in ``NAME/``."""
    instance, seed = file.stem, _SEED_ALONE.fullmatch(file.parent.name)
    if not names.knows(instance):
        if (numbered := _SEED_AT_END.fullmatch(file.stem)) and names.knows(numbered[1]):
            instance, seed = numbered[1], numbered
        elif names.knows(file.parent.name):
            instance, seed = file.parent.name, _SEED_ALONE.fullmatch(file.stem)
    claim = Claim(instance, method, seed=int(seed.groups()[-1]) if seed else None)
    try:
        routes, cost = read_solution(file)
    except InputError as error:
        return claim._replace(routes=[], fault=str(error))
    return claim._replace(routes=routes, cost=cost)
