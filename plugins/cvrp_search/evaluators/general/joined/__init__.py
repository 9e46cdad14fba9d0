"""Pricing insertions in constant time, by joining what is kept for each prefix and suffix."""
