"""Compiler pipelines that leave out work which numba does by default and kernels do not need.

Numba optimises each function three times and makes machine code of it, and does so again in each of
its callers. Without these pipelines, that is three quarters of the time that compiling takes.
"""

from types import SimpleNamespace
from typing import Any, ClassVar

from cvrp.compiled.numba_internals import (
    CompilerBase,
    DefaultPassBuilder,
    JITCodeLibrary,
)

_ENVIRONMENT = "_ZN08NumbaEnv"


class _OptimisedOnce(JITCodeLibrary):
    """The code of a kernel without reference counts. The other two rounds serve to prune those."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)


class _OnlyLinked(_OptimisedOnce):
    """The code of an inlined function, which becomes machine code only in its callers."""

    _needs_python = False  # As `print` does. Such code must also be loaded by itself.

    def add_ir_module(self, module: Any) -> None:
        self._needs_python |= str(module).count(_ENVIRONMENT) > 1
        super().add_ir_module(module)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        if self._needs_python:
            super()._finalize_final_module()
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return int(super().get_pointer_to_function(name)) if self._needs_python else 0

    @property
    def codegen(self) -> Any:
        """Numba's last step stores a Python object in the loaded code, of which there is none."""
        is_unloaded = self._finalized and not self._needs_python
        return SimpleNamespace(set_env=lambda *_: None) if is_unloaded else self._codegen


class KernelCompiler(CompilerBase):
    """Numba's usual passes, which put the code into a library of the class ``library``."""

    library: ClassVar[type] = _OptimisedOnce

    def define_pipelines(self) -> list[Any]:
        state = self.state
        if state.library is None and not state.flags.nrt:
            state.library = self.library(state.targetctx.codegen(), state.func_id.func_qualname)
            state.library.enable_object_caching()
        return [DefaultPassBuilder.define_nopython_pipeline(state)]


class InlinedCompiler(KernelCompiler):
    """The same for a function that only kernels call."""

    library = _OnlyLinked
