"""The general search as Python drives it: its start, its scales and its phases."""
