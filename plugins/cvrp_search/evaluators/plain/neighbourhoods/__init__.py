"""The classical local search moves, and the descent that applies them."""
