"""The public benchmark sets, and downloading them."""
