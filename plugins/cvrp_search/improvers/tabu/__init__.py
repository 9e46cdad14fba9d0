"""Granular tabu search."""
