"""Road distances, driving times and streets from the user's own OSRM server."""
