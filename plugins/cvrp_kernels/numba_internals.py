"""The parts of numba outside its public API that the built-in plugins use.

Numba may change these in any minor release, so ``pyproject.toml`` caps its version. Ruff refuses
such imports in any other file of the plugins. Check each name here before the cap is raised.
"""

from llvmlite import ir as llvm
from numba.core import cgutils, compiler, errors, ir
from numba.core.analysis import compute_cfg_from_blocks
from numba.core.compiler_machinery import AnalysisPass, FunctionPass, register_pass
from numba.core.ir_utils import (
    add_offset_to_labels,
    build_definitions,
    get_definition,
    guard,
    merge_adjacent_blocks,
    rename_labels,
    replace_vars,
)
from numba.core.lowering import Lower
from numba.core.typed_passes import BaseNativeLowering, NativeLowering, NopythonTypeInference
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate
from numba.core.untyped_passes import InlineClosureLikes, IRProcessing, LiteralUnroll
from numba.cpython.unsafe.numbers import trailing_zeros
from numba.np.arrayobj import populate_array
from numba.typed.dictobject import DictModel
