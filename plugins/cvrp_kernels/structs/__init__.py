"""Objects that Python and kernels share, and that a kernel takes as one pointer."""

from cvrp_kernels.structs.struct import Struct

__all__ = ["Struct"]
