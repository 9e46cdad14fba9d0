"""Running a sweep, and storing and tracking its results."""
