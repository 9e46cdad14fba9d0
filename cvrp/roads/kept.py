"""The folder in which a server's answers are kept."""

import hashlib
import io
import zipfile
from contextlib import suppress
from typing import Any

import numpy as np

from cvrp.cache import cache_folder

Arrays = dict[str, np.ndarray]


class Kept:
    """The file for one server's answer to one question."""

    def __init__(self, url: str, question: bytes) -> None:
        name = hashlib.sha256(url.encode() + question).hexdigest()[:32]
        self._path = cache_folder() / "roads" / f"{name}.npz"

    def read(self) -> tuple[Arrays, float] | None:
        """The answer and the Unix time at which it was given; None if it is absent or damaged."""
        with (
            suppress(OSError, ValueError, EOFError, zipfile.BadZipFile),
            np.load(io.BytesIO(self._path.read_bytes())) as archive,
        ):
            return dict(archive), self._path.stat().st_mtime
        return None

    def write(self, answer: dict[str, Any]) -> None:
        with suppress(OSError):  # Without a cache, the server is asked again.
            self._path.parent.mkdir(parents=True, exist_ok=True)
            np.savez(self._path, **answer)

    def forget(self) -> None:
        with suppress(OSError):
            self._path.unlink()
