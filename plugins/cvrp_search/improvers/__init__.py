"""The improvers ``auto`` and ``sisr``, and the base classes of all in this package."""
