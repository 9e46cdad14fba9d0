"""A running program, which can be ended together with all that it started."""

import os
import selectors
import signal
import subprocess
import tty
from collections.abc import Sequence
from contextlib import suppress

import psutil

_KEPT_ERROR_BYTES = 4000
# One call of ``read`` returns after so many pieces, however fast the program writes.
_MOST_PIECES = 64
# It reads the number of a process group, and kills that group once its input closes, which happens
# when this process is killed.
_GUARD = 'read group && { read end; kill -9 "-$group"; }'


class Process:
    """A running program. Its stdout is a pseudo-terminal, so C, Java and Python flush each line."""

    def __init__(self, words: Sequence[str]) -> None:
        self._output, terminal = os.openpty()
        tty.setraw(terminal)
        self._guard = subprocess.Popen(
            ["/bin/sh", "-c", _GUARD],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        assert self._guard.stdin is not None
        to_guard = self._guard.stdin.fileno()
        try:
            self._popen = subprocess.Popen(
                words,
                stdin=subprocess.DEVNULL,
                stdout=terminal,
                stderr=subprocess.PIPE,
                env=os.environ | {"TERM": "dumb"},
                start_new_session=True,
                # The child names its own group before it becomes the program, and holds the guard's
                # input open until then. This takes no lock, so it is safe beside threads.
                preexec_fn=lambda: os.write(to_guard, b"%d\n" % os.getpid()),
            )
        except OSError:
            self._dismiss_guard()
            os.close(self._output)
            raise
        finally:
            os.close(terminal)
        assert self._popen.stderr is not None
        self._errors, self._selector = self._popen.stderr, selectors.SelectSelector()
        for stream in (self._output, self._errors.fileno()):
            self._selector.register(stream, selectors.EVENT_READ)
        self._children: list[psutil.Process] = []
        self.error_tail = b""

    @property
    def status(self) -> int | None:
        """The exit status, or minus the signal; None while it runs."""
        return self._popen.poll()

    def read(self, seconds: float) -> bytes:
        """The output since the last call. It waits up to ``seconds`` for the first of it."""
        printed: list[bytes] = []
        for _ in range(_MOST_PIECES):
            if not (ready := self._selector.select(seconds)):
                break
            seconds = 0
            for key, _ in ready:
                piece = b""
                with suppress(OSError):  # A pseudo-terminal raises this at its end.
                    piece = os.read(key.fd, 1 << 16)
                if not piece:
                    self._selector.unregister(key.fd)
                elif key.fd == self._output:
                    printed.append(piece)
                else:
                    self.error_tail = (self.error_tail + piece)[-_KEPT_ERROR_BYTES:]
        return b"".join(printed)

    def signal(self, number: signal.Signals) -> None:
        """Send a signal to the program's process group, and to children that have left it."""
        if self.status is None:
            with suppress(psutil.Error):
                self._children += psutil.Process(self._popen.pid).children(recursive=True)
        with suppress(OSError):
            os.killpg(self._popen.pid, number)
        for child in set(self._children):
            with suppress(psutil.Error, OSError):
                if os.getpgid(child.pid) != self._popen.pid:
                    child.send_signal(number)

    def close(self) -> None:
        self.signal(signal.SIGKILL)
        self._popen.wait()
        self._dismiss_guard()
        self._selector.close()
        self._errors.close()
        os.close(self._output)

    def _dismiss_guard(self) -> None:
        self._guard.kill()
        self._guard.communicate()
