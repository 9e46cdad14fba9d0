"""Making new solutions from the routes of several."""
