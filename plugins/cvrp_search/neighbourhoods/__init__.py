"""The classical moves, and the descent that applies them."""
