"""The instance and the solution as kernels see them, and the edits that change it."""
