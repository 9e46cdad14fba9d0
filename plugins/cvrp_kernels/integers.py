"""Casts for kernels, which type checkers see as plain integers and booleans."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np

# Casts to int64. Numba would compile a function again for each integer type of its arguments.
wide = cast(Callable[[Any], int], np.int64)
# Casts to uint32, for which numba omits its test for a negative index.
index = cast(Callable[[Any], int], np.uint32)
# Casts a constant True or False, for each of which numba would compile the called kernel again.
flag = cast(Callable[[Any], bool], np.bool_)
