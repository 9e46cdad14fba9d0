"""Pricing insertions for any features: bounds rule out most places, and a walk prices the rest."""
