"""Checking or repeating the runs of an output folder."""
