"""The Optuna study, which resumes from the output folder, and the pipeline file of its result."""

import hashlib
from collections.abc import Callable
from statistics import fmean
from typing import Any

import optuna
import yaml
from optuna.trial import TrialState

from cvrp.config.interpolation import literal
from cvrp.config.plugin_source import PLUGIN
from cvrp.errors import InputError
from cvrp.pipeline.method import Method, by_kind
from cvrp.registry import LIST_KINDS
from cvrp.runs.tracking.mlflow_store import embedded_uri
from cvrp.tuning.space import Space
from cvrp.tuning.trials import RunAll, Settings, Trials, changes

# So many trials are run as one sweep, which keeps several workers busy.
_AT_ONCE = 4


def best_settings(
    trials: Trials, space: Space, count: int, run_all: RunAll, say: Callable[[str], None]
) -> tuple[Settings, float]:
    """The best settings and their mean change in cost; none, if the baseline is not beaten."""
    (baseline,) = trials.run([trials.baseline], trials.training, run_all)
    if not changes(baseline, baseline):
        raise InputError(f"the method solves none of the instances: {baseline[0].error}")
    study = _open(trials, space)
    ended = (TrialState.COMPLETE, TrialState.PRUNED)
    if done := len(study.get_trials(False, ended)):
        say(f"Resuming after {done} trials.")
    while done < count:
        # A seed for each batch makes a resumed study draw afresh.
        study.sampler = optuna.samplers.TPESampler(seed=done, constant_liar=True)
        methods: dict[optuna.Trial, Method] = {}
        for trial in [study.ask(space) for _ in range(min(_AT_ONCE, count - done))]:
            done += 1
            try:
                methods[trial] = trials.method(_tidy(trial.params))
            except InputError as error:
                say(f"Trial {trial.number} is not valid: {error}")
                study.tell(trial, state=TrialState.PRUNED)
        results = trials.run(list(methods.values()), trials.training, run_all)
        for trial, records in zip(methods, results, strict=True):
            if found := changes(records, baseline):
                study.tell(trial, fmean(found.values()))
            else:
                study.tell(trial, state=TrialState.PRUNED)
        say(f"{done} of {count} trials: the best changes the cost by {_best(study)[1]:+.2f}%")
    return _best(study)


def _open(trials: Trials, space: Space) -> optuna.Study:
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    identity = repr(([(job.key, job.code) for job in trials.training], space))
    study = optuna.create_study(
        storage=embedded_uri(trials.sweep.destination.output, "tune.db"),
        study_name=hashlib.sha256(identity.encode()).hexdigest()[:16],
        load_if_exists=True,
    )
    for trial in study.get_trials(False, [TrialState.RUNNING]):
        study.tell(trial.number, state=TrialState.FAIL)
        study.enqueue_trial(trial.params)
    return study


def _tidy(settings: Settings) -> Settings:
    return {k: float(f"{v:.3g}") if isinstance(v, float) else v for k, v in settings.items()}


def _best(study: optuna.Study) -> tuple[Settings, float]:
    if study.get_trials(False, [TrialState.COMPLETE]) and study.best_value < 0:
        return _tidy(study.best_params), study.best_value
    return {}, 0.0


def format_pipeline(method: Method, description: str) -> str:
    """Every parameter is written out, with the budget for which it was chosen."""
    chosen = by_kind((stage, None) for stage in method.plugins)
    defaults = [
        {f"override /{kind}": [*names] if kind in LIST_KINDS else next(iter(names))}
        for kind, names in chosen.items()
    ]
    content: dict[str, Any] = {"defaults": defaults}
    for key, value in _without_blanks(method.config).items():
        if value is not None:
            content[key] = _escaped(value)
    body = yaml.safe_dump(content, sort_keys=False, allow_unicode=True)
    return f"# @package _global_\n# {' '.join(description.split())}\n{body}"


def _without_blanks(node: dict[str, Any]) -> dict[str, Any]:
    kept = {k: _without_blanks(v) if isinstance(v, dict) else v for k, v in node.items()}
    return {key: value for key, value in kept.items() if key != PLUGIN and value != {}}


def _escaped(value: Any) -> Any:
    """Escape ``${`` in resolved values, so that reading the file does not resolve them again."""
    if isinstance(value, dict):
        return {key: _escaped(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_escaped(item) for item in value]
    return literal(value)
