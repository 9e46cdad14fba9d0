"""Compiled building blocks that the built-in plugins share. This package registers nothing."""
