"""Skipping an instance whose routes are too long for a router."""

from cvrp import Instance

_MOST_STEPS = 1e11


def too_long(instance: Instance, power: int) -> str | None:
    """The reason to skip an instance if a router of time (route size)**power would take minutes."""
    size = instance.num_customers / max(1, instance.min_vehicles)
    if instance.min_vehicles * size**power > _MOST_STEPS:
        return f"routes of about {size:,.0f} customers would take it many minutes"
    return None
