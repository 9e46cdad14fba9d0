"""Doing jobs: in local worker processes, or through a Hydra launcher."""
