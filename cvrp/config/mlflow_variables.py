"""MLflow's environment variables, which stand in for the ``tracking`` keys that are not given."""

import os

from cvrp.errors import InputError


def default_uri() -> str | None:
    return os.environ.get("MLFLOW_TRACKING_URI") or None


def default_experiment() -> str:
    return os.environ.get("MLFLOW_EXPERIMENT_NAME") or "cvrp"


def refuse_experiment_id() -> None:
    """Raise if ``MLFLOW_EXPERIMENT_ID`` is set, because cvrp chooses experiments only by name."""
    if os.environ.get("MLFLOW_EXPERIMENT_ID") and not os.environ.get("MLFLOW_EXPERIMENT_NAME"):
        raise InputError(
            "MLFLOW_EXPERIMENT_ID has no effect in cvrp. Name the experiment with "
            "tracking.experiment= or MLFLOW_EXPERIMENT_NAME."
        )
