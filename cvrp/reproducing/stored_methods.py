"""Building the method and the rules of a stored run again, from its record and its stored code."""

import copy
import sys
from dataclasses import replace
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

from cvrp.config.composer import Composer
from cvrp.config.draft import METHOD_KEYS, Draft
from cvrp.config.interpolation import literal
from cvrp.config.migration import migrate
from cvrp.config.nodes import plugin_nodes
from cvrp.config.overrides import flatten
from cvrp.config.plugin_source import PLUGIN
from cvrp.errors import InputError
from cvrp.formats.text import read_bytes
from cvrp.pipeline.candidate import CANDIDATE, Candidate
from cvrp.pipeline.method import Method, Stage
from cvrp.pipeline.packed import Packed
from cvrp.pipeline.parameters import changed
from cvrp.registry import ALL_KINDS, plugin_names
from cvrp.runs.own_code import OF_INSTANCE, source_path
from cvrp.runs.record import Record
from cvrp.scripting.objects import pack


class StoredCodeError(InputError):
    """Raised where stored code would have to run, and that was not asked for."""


class StoredMethods:
    """Reads the methods of an output folder. Only with ``runs_code`` is its code ever run."""

    def __init__(self, folder: Path, runs_code: bool) -> None:
        self._folder, self._runs_code, self._composer = folder, runs_code, Composer()
        self._load = cache(self._run_file)

    def method(self, record: Record) -> Method:
        """The method of a run, with the stored code in place of the user's own plugins.

        It keeps its stored label, even if a migration has moved its parameters.
        """
        record = replace(record, config=copy.deepcopy(record.config))
        has_label = migrate(record.config) or record.configuration not in ("", record.method)
        method = self._composed(record, list(ALL_KINDS))
        if path := record.sources.get(CANDIDATE):
            candidate = Candidate(Path(path).name, self._text(path))
            method = candidate.applied_to(method, record.method)
        return replace(method, pipeline=record.pipeline, name=record.method * has_label)

    def rules(self, record: Record) -> tuple[Stage, ...]:
        """The rules of a run's method."""
        return self._composed(record, ["rule"]).rules if record.config.get("rule") else ()

    def instance_rules(self, record: Record) -> tuple[Stage, ...]:
        """The rules that came with a run's ``Instance`` object."""
        return tuple(
            Stage("rule", key.removeprefix(OF_INSTANCE), given=pack(self._load(path)))
            for key, path in record.sources.items()
            if key.startswith(OF_INSTANCE)
        )

    def _composed(self, record: Record, kinds: list[str]) -> Method:
        config, is_whole = record.config, len(kinds) > 1
        choices: dict[str, Any] = {kind: [] for kind in kinds}
        values = flatten({key: config[key] for key in METHOD_KEYS if key in config and is_whole})
        for stage, node in plugin_nodes(config, kinds):
            own = self._own(stage, node, record.sources.get(stage.key))
            choices[stage.kind].append(own or stage.name)
            if own is None:
                values |= {f"{stage.key}.{name}": node[name] for name in node if name != PLUGIN}
        choices |= {"pipeline": "cw_parallel", "start": values.get("start")}
        draft = Draft(self._composer, choices)
        draft.set({key: literal(value) for key, value in values.items()})
        return draft.finish()

    def _own(self, stage: Stage, node: dict[str, Any], path: str | None) -> Packed | None:
        """The stored code of a plugin, or None if the installed plugin is the one that ran."""
        if path is None or (stage.name in plugin_names(stage.kind) and source_path(stage) == path):
            return None
        plugin = self._load(path)
        if isinstance(plugin, type):
            plugin = plugin(**changed(plugin, node, stage.key))
        return replace(pack(plugin), name=stage.name)

    def _text(self, path: str) -> str:
        if not self._runs_code:
            raise StoredCodeError(path)
        return read_bytes(self._folder / "code" / Path(path).name).decode()

    def _run_file(self, path: str) -> Any:
        source, file = self._text(path), (self._folder / "code" / Path(path).name).absolute()
        module = ModuleType("stored_" + file.stem.replace("-", "_"))
        module.__file__, sys.modules[module.__name__] = str(file), module
        try:
            exec(compile(source, str(file), "exec", dont_inherit=True), vars(module))
            return module.plugin
        except Exception as error:
            raise InputError(f"{file} cannot be run: {type(error).__name__}: {error}") from error
