"""A study as a whole: sweeps from Python, results from elsewhere, comparing and rechecking."""
