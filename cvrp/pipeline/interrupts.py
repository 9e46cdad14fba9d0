"""Knowing that Ctrl-C was pressed, whatever became of the exception."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def watch_interrupt() -> Iterator[threading.Event]:
    """Set an event on Ctrl-C, and raise KeyboardInterrupt as usual.

    Numba and ctypes turn an interrupt that arrives inside them into some other error, and a
    plugin may catch it. A handler that the application installed is left alone.
    """
    pressed = threading.Event()

    def handle(*_: object) -> None:
        pressed.set()
        raise KeyboardInterrupt

    ours = (
        threading.current_thread() is threading.main_thread()
        and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    )
    if ours:
        signal.signal(signal.SIGINT, handle)
    try:
        yield pressed
    finally:
        if ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)
