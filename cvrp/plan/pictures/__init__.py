"""Drawing instances, routes and clusters."""
