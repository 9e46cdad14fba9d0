"""The HTTP session with a server, and when it repeats a request."""

from typing import Any
from urllib.parse import urlsplit

from requests import Session
from requests.adapters import HTTPAdapter, Retry
from urllib3.exceptions import InvalidHeader

# Seconds before the first repeated requests, and the longest Retry-After that is waited for.
_FIRST_PAUSE, _LONGEST_PAUSE = 0.25, 120


class LongPauseError(Exception):
    """The server asks for a pause that is too long to wait for."""


class _Retry(Retry):
    def get_retry_after(self, response: Any) -> float | None:
        try:
            seconds = super().get_retry_after(response)
        except InvalidHeader:
            return None
        if seconds and seconds > _LONGEST_PAUSE:
            raise LongPauseError(f"the server asks for a pause of {seconds / 60:,.0f} minutes")
        return seconds


def open_session(url: str, retries: int, reconnects: int) -> Session:
    """``retries`` count all repeats of a request, and ``reconnects`` those after no answer."""
    retry = _Retry(
        retries,
        connect=reconnects,
        read=reconnects,
        backoff_factor=_FIRST_PAUSE,
        status_forcelist=(429, 500, 502, 503, 504),
        raise_on_status=False,
    )
    session = Session()
    session.mount(url.partition("//")[0] + "//", HTTPAdapter(max_retries=retry))
    # A proxy in the environment cannot reach this computer's own server.
    session.trust_env = urlsplit(url).hostname not in ("localhost", "127.0.0.1", "::1")
    return session
