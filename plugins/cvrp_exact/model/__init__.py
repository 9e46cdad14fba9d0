"""The problem as the exact methods state it, and the proof that they work on."""
