"""Making new solutions by combining the routes of several solutions."""
