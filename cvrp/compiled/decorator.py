"""The ``kernel`` decorator: numba, with a cache that cannot serve stale code."""

import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar, cast, overload

import numba
from numba.core import event
from numba.core.compiler_lock import global_compiler_lock

from cvrp.cache import cache_folder
from cvrp.compiled.hashing import fingerprint, jitable

Function = TypeVar("Function", bound=Callable[..., Any])

_OWN_SOURCE = Path(__file__).read_bytes()


@overload
def kernel(function: Function, /) -> Function: ...
@overload
def kernel(*, allocates: bool) -> Callable[[Function], Function]: ...
def kernel(function: Any = None, /, *, allocates: bool = True) -> Any:
    """Compile a function on its first call, and keep the machine code in the user's cache.

    Parameters
    ----------
    allocates
        False promises that the function creates and returns no array. Numba then counts no
        references, which otherwise dominates small functions that take tuples of arrays.
    """

    def decorate(function: Function) -> Function:
        compiled = numba.njit(
            function, nogil=True, error_model="numpy", no_cfunc_wrapper=True, _nrt=allocates
        )
        if numba.extending.is_jitted(compiled):
            _cache_on_first_use(compiled, allocates)
        return cast(Function, compiled)

    return decorate if function is None else decorate(function)


def inlined(function: Function, /) -> Function:
    """Merge a small function, which creates no array, into the kernels that call it.

    This compiles much faster than a kernel of its own. Called from Python, it runs as Python.
    """
    jitable.add(function)
    register = numba.extending.register_jitable(forceinline=True, error_model="numpy", _nrt=False)
    return cast(Function, register(function))


def _cache_on_first_use(compiled: Any, allocates: bool) -> None:
    """Only by then are all the names defined that the kernel uses."""

    def compile_cached(signature: Any) -> Any:
        with global_compiler_lock:
            if vars(compiled).pop("compile", None):
                _enable_cache(compiled, allocates)
        return compiled.compile(signature)

    compiled.compile = compile_cached


def _enable_cache(compiled: Any, allocates: bool) -> None:
    """Without a source file or a writable folder, the kernel is compiled in each process."""
    usual = numba.config.CACHE_DIR
    with suppress(OSError, RuntimeError):
        options = (_OWN_SOURCE, allocates, numba.config.BOUNDSCHECK)
        folder = cache_folder() / "kernels" / fingerprint(compiled, options)
        # Fail here, or numba would cache beside the source, without the fingerprint.
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        numba.config.CACHE_DIR = str(folder)
        compiled.enable_caching()
    numba.config.CACHE_DIR = usual


class _CompileListener(event.Listener):
    def __init__(self, notify: Callable[[], None]) -> None:
        self._callback = notify

    def on_start(self, _: object) -> None:
        self._callback()

    def on_end(self, _: object) -> None:
        pass


@contextmanager
def on_compile(notify: Callable[[], None]) -> Iterator[None]:
    """Call ``notify`` whenever a kernel is compiled instead of being loaded from the cache."""
    with event.install_listener("numba:compile", _CompileListener(notify)):
        yield
