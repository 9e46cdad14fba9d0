"""Requests to an OSRM server, and the folder in which its answers are kept."""

import hashlib
import io
import zipfile
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import Any
from urllib.parse import urlsplit

import numpy as np

from cvrp.cache import cache_folder
from cvrp.errors import InputError

Arrays = dict[str, np.ndarray]

# Seconds to wait for a connection and for an answer, and how often a failed request is repeated.
TIME_OUTS, RETRIES = (5, 60), 3
_FIRST_PAUSE = 0.25


class TooBigError(InputError):
    """The server refuses a request with so many places."""


def require_address(url: str) -> None:
    """Refuse anything but a plain web address. A password in it would be stored with each run."""
    try:
        parts = urlsplit(url)
        is_valid = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        is_valid = False
    if not is_valid or parts.query or parts.fragment or "@" in parts.netloc:
        raise InputError(
            "roads= must be the address of an OSRM server, such as http://localhost:5000, "
            "without a password or a query"
        )


class Server:
    """An OSRM server. If it is ``offline``, only the answers that are kept can be had."""

    def __init__(self, url: str, offline: bool = False) -> None:
        require_address(url)
        self.url, self._offline = url.rstrip("/"), offline

    def kept(self, question: bytes, ask: Callable[[], Arrays]) -> Arrays:
        """The kept answer to a question. If there is none, ``ask`` gives it, and it is kept."""
        name = hashlib.sha256(self.url.encode() + question).hexdigest()[:32]
        path = cache_folder() / "roads" / f"{name}.npz"
        with (
            suppress(OSError, ValueError, EOFError, zipfile.BadZipFile),
            np.load(io.BytesIO(path.read_bytes())) as archive,
        ):
            return dict(archive)
        answer: dict[str, Any] = ask()
        with suppress(OSError):  # Without a cache, the server is asked again.
            path.parent.mkdir(parents=True, exist_ok=True)
            np.savez(path, **answer)
        return answer

    def get(self, service: str, degrees: np.ndarray, options: str) -> dict[str, Any]:
        """The reply of a service for places given as ``lat, lon``. Raises ``InputError``."""
        import requests

        if self._offline:
            raise InputError("the server's answers are not in the cache")
        places = ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in degrees.tolist())
        address = f"{self.url}/{service}/v1/driving/{places}?{options}"
        try:
            response = self._session.get(address, timeout=TIME_OUTS, allow_redirects=False)
        except requests.RequestException as error:
            fault = "does not answer in time" if "timed out" in str(error) else "cannot be reached"
            raise InputError(
                f"the server {fault}, after {RETRIES + 1} tries; is osrm-routed running there?"
            ) from None
        reply: Any = None
        with suppress(ValueError):
            reply = response.json()
        code = reply.get("code") if isinstance(reply, dict) else None
        if code == "TooBig" or response.status_code in (413, 414):
            raise TooBigError(f"the server refuses a request for {len(degrees)} places")
        if code is None:
            raise InputError(f"the answer (HTTP {response.status_code}) is not that of OSRM")
        if code != "Ok":
            said = " ".join(f"{code}: {reply.get('message', '')}".split())[:200]
            raise InputError(f"the server answers {said!r}")
        return dict(reply)

    @cached_property
    def _session(self) -> Any:
        import requests
        from requests.adapters import HTTPAdapter, Retry

        retry = Retry(
            RETRIES,
            backoff_factor=_FIRST_PAUSE,
            status_forcelist=(429, 500, 502, 503, 504),
            raise_on_status=False,
            respect_retry_after_header=False,
        )
        session = requests.Session()
        session.mount(self.url.partition("//")[0] + "//", HTTPAdapter(max_retries=retry))
        # A proxy in the environment cannot reach this computer's own server.
        session.trust_env = urlsplit(self.url).hostname not in ("localhost", "127.0.0.1", "::1")
        return session
