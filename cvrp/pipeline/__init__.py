"""Plugins, and running one composed method on one instance."""
