"""The loop that operators run in: ruin, order, recreate, accept."""
