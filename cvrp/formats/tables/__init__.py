"""Customer tables and road matrices, as CSV or xlsx."""
