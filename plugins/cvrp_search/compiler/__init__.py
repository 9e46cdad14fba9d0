"""From an operator in plain Python to machine code that the loop can call."""
