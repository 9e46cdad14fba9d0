"""Instances, distances and solutions."""
