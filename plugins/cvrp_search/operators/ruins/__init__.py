"""Ruins, which decide which customers a trial removes."""
