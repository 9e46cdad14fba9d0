"""The Python code that drives the kernels: budget, cooling schedule, fleet repair and threads."""
