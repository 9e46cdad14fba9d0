"""What a route costs and which limits it has, for the engine: ``plain`` or ``general``.

Both supply the same parts under the same file names. ``evaluator`` has the compiled steps of a
trial, ``annealer`` loads and reads a solution, ``search`` sets temperatures and penalties,
``start`` has the first phases, and ``breeding`` makes a child.
"""
