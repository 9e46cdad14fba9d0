"""Storing results in the output folder, and finding those that can be reused."""
