"""Adaptive large neighbourhood search."""
