"""Numpy's ``.npz`` files: batches of instances with their tours, and snapshots of one instance."""
