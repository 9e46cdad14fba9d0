"""A method in the making: its stages are composed, and its parameters can still be set."""

import hashlib
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from cvrp.config.composer import Composer
from cvrp.config.interpolation import Resolver
from cvrp.config.overrides import TEXT_KEYS, flatten
from cvrp.config.plugin_source import NONE, PLUGIN
from cvrp.config.replacements import FIRST_STAGES, replacements
from cvrp.data.reading import SETTINGS, Reading
from cvrp.errors import InputError, require_positive, unknown
from cvrp.files.solution_file import read_solution
from cvrp.pipeline.budget import Budget
from cvrp.pipeline.method import Method, Stage, Start
from cvrp.pipeline.parameters import REQUIRED, accepts, changed, defaults
from cvrp.pipeline.registry import KINDS, BrokenPluginError, load_plugin

METHOD_KEYS = ("budget", "threads", *SETTINGS, "start")
_LIMITS = ("seconds", "per_customer", "iterations")


class Draft:
    """Composes the stages that ``choices`` names; :meth:`set` takes the other keys."""

    def __init__(
        self, composer: Composer, choices: Mapping[str, Any], resolver: Resolver | None = None
    ) -> None:
        self._resolver = resolver or Resolver()
        groups = {key: choices[key] for key in ("pipeline", *KINDS) if key in choices}
        choices = {**choices, **self._resolver.resolve(groups, groups)}
        self._experiment = choices.get("experiment")
        self.pipeline = choices.get("pipeline", "auto")
        replaced = replacements(choices)
        self._given = {s.key: s for own in replaced.values() for s in own if s.given is not None}
        self.config = self._compose(composer, replaced)
        if "clusterer" in self.config and "router" not in self.config:
            self.config = self._compose(composer, replaced | {"router": [Stage("router", "nn")]})
        if choices.get("start") is not None:
            # The pipeline's router served its first stage, so it goes unless it was named.
            for kind in (*FIRST_STAGES, *([] if "router" in replaced else ["router"])):
                self.config.pop(kind, None)
        elif sum(kind in self.config for kind in FIRST_STAGES) != 1:
            raise InputError(f"pipeline '{self.pipeline}' needs one constructor or one clusterer")
        self._broken: set[str] = set()
        for stage, node in self._nodes(self.config):
            if stage.key not in self._given:
                self._drop_foreign_parameters(stage, node, stage.kind in replaced)

    def _compose(self, composer: Composer, replaced: Mapping[str, list[Stage]]) -> dict[str, Any]:
        """Hydra composes the installed plugins. The user's objects get nodes without parameters."""
        names = {k: [s.name for s in own if s.given is None] for k, own in replaced.items()}
        config = composer.compose(self.pipeline, names)
        for kind in {stage.kind for stage in self._given.values()}:
            nodes = {
                s.name: config.get(kind, {}).get(s.name, {PLUGIN: s.name}) for s in replaced[kind]
            }
            config[kind] = nodes if kind == "improver" else nodes.popitem()[1]
        return config

    def _drop_foreign_parameters(self, stage: Stage, node: dict[str, Any], replaced: bool) -> None:
        try:
            known = {PLUGIN, *defaults(load_plugin(stage.kind, stage.name))}
        except BrokenPluginError:
            self._broken.add(stage.key)
            return
        for name in node.keys() - known:
            if not replaced:
                raise unknown(f"{stage} parameter in pipeline '{self.pipeline}':", name, known)
            del node[name]

    @staticmethod
    def _nodes(config: dict[str, Any]) -> list[tuple[Stage, dict[str, Any]]]:
        nodes = [(kind, config[kind]) for kind in KINDS if kind in config and kind != "improver"]
        nodes += [("improver", node) for node in config.get("improver", {}).values()]
        return [(Stage(kind, node[PLUGIN]), node) for kind, node in nodes]

    @property
    def keys(self) -> list[str]:
        """Every key that :meth:`set` takes."""
        return [key for key in flatten(self.config) if not key.endswith(PLUGIN)]

    def set(self, values: Mapping[str, Any]) -> set[str]:
        """Set the values whose keys this method has, and return those keys."""
        known = set(self.keys)
        taken = {key for key in values if key in known or key.rpartition(".")[0] in self._broken}
        if any(f"budget.{name}" in taken for name in _LIMITS):
            self.config["budget"] |= dict.fromkeys(_LIMITS)
        for key in taken:
            *parents, last = key.split(".")
            node = self.config
            for parent in parents:
                node = node[parent]
            node[last] = values[key]
        return taken

    def finish(self) -> Method:
        """Check every value, and freeze the method."""
        keys = sorted((*KINDS, *METHOD_KEYS), key=lambda key: key in TEXT_KEYS)
        config = self.resolved(keys)
        stages = tuple(self._finish_stage(stage, node) for stage, node in self._nodes(config))
        limits = {name: config["budget"][name] for name in _LIMITS}
        if (hard_seconds := config["budget"]["hard_seconds"]) is not None:
            require_positive("budget.hard_seconds", hard_seconds)
        return Method(
            self.pipeline,
            stages,
            Budget(**limits, threads=None if config["threads"] == 1 else config["threads"]),
            Reading(**{key: config[key] for key in SETTINGS}),
            None if config["start"] is None else _read_start(Path(config["start"]).expanduser()),
            config,
            hard_seconds,
        )

    def resolved(self, keys: Collection[str]) -> dict[str, Any]:
        """The values of some top-level keys, with their interpolations resolved."""
        stages = [stage for stage, _ in self._nodes(self.config)]
        choices = {"pipeline": self.pipeline, "experiment": self._experiment or NONE}
        for kind in KINDS:
            choices[kind] = "+".join(s.name for s in stages if s.kind == kind) or NONE
        config = self.config
        if "seed" not in keys and config["seed"] is None:
            config = config | {"seed": REQUIRED}
        return self._resolver.resolve(config, keys, choices, self._takes_text)

    def _takes_text(self, key: str, text: str) -> bool:
        for stage, _ in self._nodes(self.config):
            if key.startswith(f"{stage.key}."):
                name = key.removeprefix(f"{stage.key}.")
                broken = stage.key in self._broken
                return broken or accepts(load_plugin(stage.kind, stage.name), name, text)
        return False

    def _finish_stage(self, stage: Stage, node: dict[str, Any]) -> Stage:
        if stage.key in self._broken or stage.key in self._given:
            return self._given.get(stage.key, stage)
        plugin = load_plugin(stage.kind, stage.name)
        stage = Stage(stage.kind, stage.name, changed(plugin, node, stage.key))
        try:
            stage.build()
        except (ValueError, TypeError) as error:
            raise InputError(f"{stage}: {error}") from error
        except Exception:  # Not the user's mistake: the plugin's runs will fail and say why.
            pass
        return stage


def _read_start(path: Path) -> Start:
    routes = read_solution(path).routes
    return Start(f"{path.stem}#{hashlib.sha256(repr(routes).encode()).hexdigest()[:8]}", routes)
