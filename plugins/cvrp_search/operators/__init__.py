"""The built-in operators. Each uses only ``cvrp.View``, as a user's operator does."""
