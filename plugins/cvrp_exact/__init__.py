"""The exact solver: branch and cut, and branch, cut and price."""
