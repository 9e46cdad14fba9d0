"""``check-plugin``: whether an installed plugin keeps the contract of its kind."""

import faulthandler
import sys
from contextlib import suppress

from cvrp.config.composer import Composer
from cvrp.config.draft import Draft
from cvrp.config.overrides import parse_overrides
from cvrp.errors import InputError, unknown
from cvrp.pipeline.method import Stage
from cvrp.registry import KINDS, OPERATOR_KINDS, BrokenPluginError
from cvrp.testing.examination import CHECKS
from cvrp.testing.operator_examination import examination_of
from cvrp.testing.subject import Subject, registered_kinds
from cvrp.testing.trial import attempt, describe

_MOST_FAULTS = 5


def main(words: list[str]) -> int:
    names = [word for word in words if "=" not in word]
    if len(names) != 1:
        raise InputError("check-plugin takes the name of one plugin: check-plugin my_idea")
    options = parse_overrides(word for word in words if "=" in word)
    if several := [key for key, values in options.items() if len(values) > 1]:
        raise InputError(f"check-plugin takes one value for {several[0]}")
    fields = {key: value for key, (value,) in options.items()}
    kinds = registered_kinds(names[0], fields.pop("kind", None))
    with suppress(OSError, ValueError):  # A crash in compiled code then shows where it happened.
        faulthandler.enable(sys.stderr)
    return max(_examine(kind, names[0], fields) for kind in kinds)


def _examine(kind: str, name: str, fields: dict[str, object]) -> int:
    stage = Stage(kind, name)
    pipeline = "auto" if kind in OPERATOR_KINDS else "cw_parallel"
    draft, prefix = Draft(Composer(), {"pipeline": pipeline, kind: name}), f"{stage.key}."
    values = {prefix + key.removeprefix(prefix): value for key, value in fields.items()}
    for key in values.keys() - draft.set(values):
        raise unknown("parameter", key, (own for own in draft.keys if own.startswith(prefix)))
    try:
        method = draft.finish()
    except SystemExit as error:  # Finishing builds the plugin once, to validate its parameters.
        print(f"FAILED {describe(error)}")
        return 1
    stage = next((own for own in method.plugins if own.kind == kind), stage)
    if isinstance(built := attempt(stage.build), BaseException):
        print(f"FAILED {built if isinstance(built, BrokenPluginError) else describe(built)}")
        return 1
    examination = examination_of(Subject(kind, name, built))
    print(stage, flush=True)
    if kind not in KINDS and examination.warm_up_fault:
        print(f"FAILED {examination.warm_up_fault}")
        return 1
    failed = 0
    for check in CHECKS:
        faults, remark = examination.run(check)
        failed += bool(faults)
        print(f"  {'FAILED' if faults else 'ok':7}{check:13}{remark}".rstrip(), flush=True)
        more = [f"and {len(faults) - _MOST_FAULTS} more"] * (len(faults) > _MOST_FAULTS)
        for fault in [*faults[:_MOST_FAULTS], *more]:
            print(f"         - {fault}")
    print(f"{failed} of {len(CHECKS)} checks failed." if failed else "All checks passed.")
    return int(failed > 0)
