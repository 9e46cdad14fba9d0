"""The instance and the solution in the form that kernels use, and the edits that change it."""
