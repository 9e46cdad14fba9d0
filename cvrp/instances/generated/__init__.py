"""Random instances, and the built-in sets that are made from them."""
