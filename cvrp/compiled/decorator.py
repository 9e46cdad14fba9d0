"""The ``kernel`` decorator: numba, with a cache that cannot serve stale code."""

import hashlib
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any, TypeVar, cast, overload

import numba
from numba.core import event

from cvrp.cache import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

_fingerprints: dict[str, str] = {}
_inlined: set[Callable[..., Any]] = set()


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
        usual = numba.config.CACHE_DIR
        # Without a source file or a writable folder, the kernel is compiled in each process.
        with suppress(OSError, RuntimeError, AttributeError):
            folder = cache_folder() / "kernels" / _fingerprint(function.__module__)
            # Fail here, or numba would cache beside the source, without the fingerprint.
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            numba.config.CACHE_DIR = str(folder)
            compiled.enable_caching()
        numba.config.CACHE_DIR = usual
        return cast(Function, compiled)

    return decorate if function is None else decorate(function)


def inlined(function: Function, /) -> Function:
    """Merge a small function, which creates no array, into the kernels that call it.

    This compiles much faster than a kernel of its own. Called from Python, it runs as Python.
    """
    _inlined.add(function)
    register = numba.extending.register_jitable(forceinline=True, error_model="numpy", _nrt=False)
    return cast(Function, register(function))


def _fingerprint(name: str) -> str:
    """Hash a module's source with that of every kernel, tuple and constant that it imports.

    Numba notices edits only to a kernel's own file, not to the kernels that it calls.
    """
    if name not in _fingerprints:
        _fingerprints[name] = ""  # Ends the recursion where modules import each other.
        try:
            _fingerprints[name] = _hash_module(sys.modules[name])
        except BaseException:
            del _fingerprints[name]
            raise
    return _fingerprints[name]


def _hash_module(module: ModuleType) -> str:
    digest = hashlib.sha256(Path(__file__).read_bytes())
    digest.update(Path(vars(module).get("__file__") or "").read_bytes())
    for key, value in sorted(vars(module).items()):
        if (
            numba.extending.is_jitted(value)
            or (isinstance(value, FunctionType) and value in _inlined)
            or (isinstance(value, type) and issubclass(value, tuple) and hasattr(value, "_fields"))
        ):
            digest.update(_fingerprint(value.__module__).encode())
        elif isinstance(value, ModuleType):
            digest.update(_fingerprints.get(value.__name__, "").encode())
        elif key.isupper() and isinstance(value, int | float | tuple):
            digest.update(repr(value).encode())
    return digest.hexdigest()[:16]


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
