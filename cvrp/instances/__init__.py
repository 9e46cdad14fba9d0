"""From an ``instance=`` value and a run's settings to an ``Instance``."""
