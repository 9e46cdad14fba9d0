"""Planning the runs of an output folder again, as a co-author would."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from cvrp.comparison.runs import from_folder
from cvrp.comparison.stored_instances import find_instance
from cvrp.config.sweep import Arm
from cvrp.errors import InputError
from cvrp.instances.sources import Source
from cvrp.pipeline.method import Method
from cvrp.registry import KINDS, plugin_names, provider
from cvrp.reproducing.stored_methods import StoredMethods
from cvrp.runs.record import Record, package_versions
from cvrp.runs.storage.output_folder import read_record


@dataclass
class Repetition:
    """The arms that repeat a study, each with its stored record, and what the user should know."""

    arms: list[Arm] = field(default_factory=list)
    records: list[Record] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def plan_repetition(folder: Path, others: Sequence[Source]) -> Repetition:
    """This runs the folder's stored code. ``others`` are further places to look for instances."""
    table, stored, plan = from_folder(folder).table, StoredMethods(folder, True), Repetition()
    methods: dict[str, Method] = {}
    sources: dict[tuple[object, ...], tuple[Source, Method]] = {}
    for row in table[table.origin == ""].itertuples():
        try:
            if (record := read_record(folder, row.key)) is None:
                raise InputError("its record is missing")
            config = {k: v for k, v in record.config.items() if k not in ("instance", "seed")}
            identity = json.dumps([record.method, record.code, config], sort_keys=True)
            plan.warnings += _other_versions(record)
            if identity not in methods:
                methods[identity] = stored.method(record)
            if (place := (identity, row.instance, row.sha256)) not in sources:
                rules = stored.instance_rules(record)
                if (found := find_instance(row, folder, others, True, rules)) is None:
                    raise InputError(
                        f"{row.instance} has moved or changed; say where it is with instance="
                    )
                sources[place] = found.source, replace(methods[identity], reading=found.reading)
        except InputError as error:
            plan.faults.append(f"{row.label} cannot be repeated: {error}")
            continue
        source, method = sources[place]
        plan.arms.append(Arm(method, (source,), [record.seed]))
        plan.records.append(record)
    if imported := int((table.origin != "").sum()):
        plan.warnings.append(f"{imported} results were imported from elsewhere, and are left out")
    plan.faults, plan.warnings = (list(dict.fromkeys(own)) for own in (plan.faults, plan.warnings))
    return plan


def _other_versions(record: Record) -> list[str]:
    """A warning for each package whose version differs from that of a stored run."""
    ours, warnings = package_versions(), []
    for name, then in record.versions.items():
        kind, _, plugin = name.partition(" ")
        if name in ours and ours[name] != then:
            warnings.append(f"the study ran with {name} {then}, and this is {ours[name]}")
        elif kind in KINDS and not then.startswith("cvrp-lab "):
            now = provider(kind, plugin) if plugin in plugin_names(kind) else "not installed"
            warnings += [f"the study's {name} came from {then}, and here it is {now}"] * (
                now != then
            )
    return warnings
