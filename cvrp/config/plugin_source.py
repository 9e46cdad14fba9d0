"""Installed plugins as Hydra config groups, so that a plugin needs no YAML."""

from typing import Any

from hydra.core.object_type import ObjectType
from hydra.plugins.config_source import ConfigResult, ConfigSource
from omegaconf import OmegaConf

from cvrp.pipeline.method import Stage
from cvrp.pipeline.parameters import defaults
from cvrp.registry import ALL_KINDS, BrokenPluginError, load_plugin, plugin_names

# The key under which a stage's node names its plugin.
PLUGIN = "_plugin_"
# The option that leaves a stage out. Hydra cannot take null for a list group.
NONE = "none"


def default_node(kind: str, name: str) -> dict[str, Any]:
    """A plugin's name and the defaults of its parameters."""
    try:
        return {PLUGIN: name} | defaults(load_plugin(kind, name))
    except BrokenPluginError:  # Its runs will fail and say why; the others go on.
        return {PLUGIN: name}


class PluginSource(ConfigSource):
    """Serves ``KIND/NAME`` from the plugin's fields, importing it only at that moment."""

    @staticmethod
    def scheme() -> str:
        return "cvrp-plugins"

    def available(self) -> bool:
        return True

    def is_group(self, config_path: str) -> bool:
        return config_path.rstrip("/") in ("", *ALL_KINDS)

    def is_config(self, config_path: str) -> bool:
        kind, _, name = config_path.removesuffix(".yaml").partition("/")
        return kind in ALL_KINDS and name in (NONE, *plugin_names(kind))

    def list(self, config_path: str, results_filter: ObjectType | None) -> list[str]:
        if config_path in ALL_KINDS:
            return [] if results_filter == ObjectType.GROUP else plugin_names(config_path)
        return [] if results_filter == ObjectType.CONFIG else sorted(ALL_KINDS)

    def load_config(self, config_path: str) -> ConfigResult:
        kind, _, name = config_path.removesuffix(".yaml").partition("/")
        node = {} if name == NONE else default_node(kind, name)
        return ConfigResult(
            provider=self.provider,
            path=self.full_path(),
            config=OmegaConf.create(node, flags={"allow_objects": True}),
            header={"package": Stage(kind, name).key},
        )
