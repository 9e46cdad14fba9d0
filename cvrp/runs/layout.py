"""The paths inside an output folder that several modules use."""

from pathlib import Path


def mlflow_database(output: Path) -> Path:
    return output / "mlflow.db"


def artifacts_folder(output: Path) -> Path:
    """An absolute path, as MLflow stores it, that does not depend on the working directory."""
    folder = (output / "artifacts").absolute()
    return folder.resolve() if ".." in folder.parts else folder


def traceback_file(output: Path, key: str) -> Path:
    return output / "tracebacks" / f"{key}.txt"


def instances_folder(output: Path) -> Path:
    """Where a sweep keeps the ``Instance`` objects that it was given."""
    return output / "instances"
