"""``import``: storing results that were computed elsewhere."""
