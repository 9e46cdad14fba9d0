"""Times of day, durations and costs, as people write and read them."""
