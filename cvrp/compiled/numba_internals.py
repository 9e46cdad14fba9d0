"""The parts of numba outside its public API that ``cvrp`` uses. Check them when numba's cap rises.

The built-in plugins have theirs in ``cvrp_kernels.numba_internals``.
"""

from numba.core import event
from numba.core.caching import CompileResultCacheImpl, FunctionCache, UserProvidedCacheLocator
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import CompilerBase, DefaultPassBuilder
from numba.core.compiler_lock import global_compiler_lock
from numba.core.typing.templates import builtin_registry

__all__ = [
    "CompileResultCacheImpl",
    "CompilerBase",
    "DefaultPassBuilder",
    "FunctionCache",
    "JITCodeLibrary",
    "UserProvidedCacheLocator",
    "builtin_registry",
    "event",
    "global_compiler_lock",
]
