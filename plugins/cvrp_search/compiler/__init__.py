"""Compiling an operator from plain Python to machine code that the search loop can call."""
