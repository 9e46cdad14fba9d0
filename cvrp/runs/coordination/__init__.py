"""A whole sweep: planning its jobs, running and storing them, and showing the progress."""
