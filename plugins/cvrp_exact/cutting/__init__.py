"""Branch and cut on the two-index model, with HiGHS for its linear programs."""
