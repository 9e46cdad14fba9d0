"""The cache folder, the only place outside ``output=`` that cvrp writes to."""

import os
from pathlib import Path

import platformdirs


def cache_folder() -> Path:
    """Where downloads and compiled kernels are kept. Deleting it loses nothing."""
    chosen = os.environ.get("CVRP_CACHE")
    return Path(chosen).absolute() if chosen else platformdirs.user_cache_path("cvrp", False)
