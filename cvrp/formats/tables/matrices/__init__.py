"""Distances and durations between the places of a table."""
