"""Casts for kernels, which type checkers see as plain integers."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np

# Numba compiles a function once for each width of its arguments; this gives them all one width.
wide = cast(Callable[[Any], int], np.int64)
# An unsigned index spares the test for a negative one.
index = cast(Callable[[Any], int], np.uint32)
