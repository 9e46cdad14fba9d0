"""The cache folder, the only place outside ``output=`` that cvrp writes to."""

import os
from pathlib import Path

import platformdirs


def cache_folder() -> Path:
    """Where downloads, kernels, an empty MLflow store and a road server's answers are kept."""
    chosen = os.environ.get("CVRP_CACHE")
    return Path(chosen).absolute() if chosen else platformdirs.user_cache_path("cvrp", False)
