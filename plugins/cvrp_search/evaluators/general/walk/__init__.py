"""Pricing one whole route exactly, under every feature. A new feature goes here."""
