"""Whom to remove."""
