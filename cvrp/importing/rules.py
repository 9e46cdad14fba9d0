"""The rules under which imported results hold, in the form in which a run stores them."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from cvrp.pipeline.method import Method, Stage
from cvrp.runs.own_code import OF_INSTANCE, own_plugins, rule_identity, source_path
from cvrp.runs.record import Record, as_data


class Rules(NamedTuple):
    """``identity``, ``config`` and ``sources`` go into a record's ``rule`` and its namesakes.

    ``stages`` is empty for rules that were taken from a record, as building them may run code.
    """

    identity: str = ""
    config: Mapping[str, Any] = {}
    sources: Mapping[str, str] = {}
    stages: tuple[Stage, ...] = ()

    @classmethod
    def of_method(cls, method: Method) -> "Rules":
        if not method.rules:
            return cls()
        sources = {key: source_path(own) for key, own in own_plugins(method.rules).items()}
        config = {"rule": as_data(method.config["rule"])}
        return cls(rule_identity(method), config, sources, method.rules)

    @classmethod
    def of_record(cls, record: Record) -> "Rules":
        return cls(record.rule, {"rule": record.config["rule"]}, _sources(record, "rule."))


def instance_sources(record: Record) -> dict[str, str]:
    """The files of the rules that came with a run's ``Instance`` object."""
    return _sources(record, OF_INSTANCE)


def _sources(record: Record, prefix: str) -> dict[str, str]:
    return {key: path for key, path in record.sources.items() if key.startswith(prefix)}
