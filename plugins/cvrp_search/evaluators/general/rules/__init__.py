"""Calling users' rules from the search."""
