"""Objects that Python and kernels share, and that a kernel takes as one pointer."""

from cvrp_kernels.structs.struct import Native, Struct

__all__ = ["Native", "Struct"]
