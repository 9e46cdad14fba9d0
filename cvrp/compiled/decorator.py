"""The decorators ``kernel`` and ``inlined``: numba, with a cache that never serves stale code."""

import hashlib
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, ClassVar, TypeVar, cast, overload

import numba
import numpy as np

from cvrp.cache import cache_folder
from cvrp.compiled.hashing import fingerprint, jitable
from cvrp.compiled.libraries import InlinedCompiler, KernelCompiler
from cvrp.compiled.numba_internals import (
    CompileResultCacheImpl,
    FunctionCache,
    UserProvidedCacheLocator,
    event,
    global_compiler_lock,
)

Function = TypeVar("Function", bound=Callable[..., Any])

_INLINED_OPTIONS = {
    "forceinline": True,
    "error_model": "numpy",
    "_nrt": False,
    "no_cfunc_wrapper": True,
    "pipeline_class": InlinedCompiler,
}


@overload
def kernel(function: Function, /) -> Function: ...
@overload
def kernel(*, allocates: bool) -> Callable[[Function], Function]: ...
def kernel(function: Any = None, /, *, allocates: bool = True) -> Any:
    """Compile a function with numba on its first call, and cache the machine code on disk.

    Write ``@kernel`` or ``@kernel(allocates=False)``. The kernel releases the GIL, does not check
    indices, and divides by zero as numpy does. It is compiled again after any edit to it or to a
    function or constant that it uses.

    Parameters
    ----------
    function
        A function in the subset of Python that numba compiles.
    allocates
        Pass False if the function creates and returns no array. Numba then skips reference
        counting, which otherwise dominates the time of small functions that take tuples of arrays.

    Returns
    -------
    callable
        The compiled function, which Python and other kernels can call.
    """

    def decorate(function: Function) -> Function:
        compiled = numba.njit(
            function,
            nogil=True,
            error_model="numpy",
            no_cfunc_wrapper=True,
            _nrt=allocates,
            pipeline_class=KernelCompiler,
            forceinline=False,
        )
        if numba.extending.is_jitted(compiled):
            _cache_on_first_use(compiled)
        return cast(Function, compiled)

    return decorate if function is None else decorate(function)


def inlined(function: Function, /) -> Function:
    """Compile a small function into each kernel that calls it.

    This compiles much faster than a kernel of its own.

    Parameters
    ----------
    function
        A function that numba can compile, and that creates no array.

    Returns
    -------
    callable
        The same function. Called from Python, it runs as Python.
    """
    jitable.add(function)
    return cast(Function, numba.extending.register_jitable(**_INLINED_OPTIONS)(function))


def _cache_on_first_use(compiled: Any) -> None:
    """Put off the hashing until the first call, when all names that the kernel uses exist."""

    def compile_cached(signature: Any) -> Any:
        with global_compiler_lock:
            if vars(compiled).pop("compile", None):
                _enable_cache(compiled)
        return compiled.compile(signature)

    compiled.compile = compile_cached


def _enable_cache(compiled: Any) -> None:
    """Give a kernel a cache folder that is named by its fingerprint.

    Without a source file or a writable folder, the kernel is compiled in each process.
    """
    usual = numba.config.CACHE_DIR
    with suppress(OSError, RuntimeError):
        options = (_INLINED_OPTIONS, numba.config.BOUNDSCHECK, numba.__version__, np.__version__)
        name = fingerprint(compiled, compiled.py_func.__module__, options)
        folder = cache_folder() / "kernels" / name
        # Fail here, or numba would cache beside the source, without the fingerprint.
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        numba.config.CACHE_DIR = str(folder)
        compiled._cache = _OptionalCache(compiled.py_func)
    numba.config.CACHE_DIR = usual


class _ContentLocator(UserProvidedCacheLocator):
    """Names a subfolder by the source file's content, where numba names it by the file's path.

    All environments and checkouts that hold the same code then share its machine code.
    """

    @classmethod
    def get_suitable_cache_subpath(cls, py_file: str) -> str:
        return hashlib.sha256(Path(py_file).read_bytes()).hexdigest()[:16]


class _ContentCacheImpl(CompileResultCacheImpl):
    _locator_classes: ClassVar = [_ContentLocator, *CompileResultCacheImpl._locator_classes]


class _OptionalCache(FunctionCache):
    """Numba's cache, in which a damaged file is a miss and a refused write is ignored."""

    _impl_class = _ContentCacheImpl

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # Unpickling a damaged file can raise anything.
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):  # Saving also reads the index, which may be damaged.
            super().save_overload(sig, data)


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
