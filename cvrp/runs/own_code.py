"""Which plugins of a run are the user's own code, and the names under which that is stored."""

import re
from collections.abc import Iterable

from cvrp.compiled import fingerprint
from cvrp.pipeline.method import Method, Stage
from cvrp.registry import KINDS, is_built_in
from cvrp.runs.plugin_hashes import plugin_hash

# In a record's ``sources``, this starts the key of a rule that came with an ``Instance`` object.
OF_INSTANCE = "instance."


def own_plugins(plugins: Iterable[Stage], of_instance: Iterable[Stage] = ()) -> dict[str, Stage]:
    """By their keys in the config: all objects, and the operators and rules of other packages.

    ``of_instance`` has the rules that came with an ``Instance`` object.
    """
    found = {OF_INSTANCE + stage.name: stage for stage in of_instance}
    for stage in plugins:
        is_small = stage.kind not in KINDS
        if stage.given is not None or (is_small and not is_built_in(stage.kind, stage.name)):
            found[stage.key] = stage
    return found


def source_path(stage: Stage) -> str:
    """The file of a plugin's source, in the output folder."""
    name = re.sub(r"\W", "_", stage.name, flags=re.ASCII)[:60]
    return f"code/{name}-{plugin_hash(stage)[:12]}.py"


def rule_identity(method: Method) -> str:
    """A method's rules with their fields and a hash of their code, or nothing if it has none."""
    hashes = sorted(map(plugin_hash, method.rules))
    return f"{method.rule_label}#{fingerprint(*hashes)[:8]}" if hashes else ""


def rule_label(identity: str) -> str:
    """The rules and fields of an identity, without the hash of their code."""
    return re.sub(r"#\w+$", "", identity)
