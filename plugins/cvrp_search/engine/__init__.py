"""The search, written once for all evaluators.

``loop`` makes the trials, and declares what it asks of an evaluator. An ``annealer`` calls it in
slices on one thread's solution. ``search`` keeps the budget and the best solution. The phases of a
run are ``removal`` of vehicles, ``annealing``, ``breeding`` and annealing in ``sectors``.
"""
