"""Searching for better parameters, with Optuna."""
