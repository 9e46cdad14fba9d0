"""A study from Python: ``cvrp.sweep``, ``cvrp.compare`` and ``cvrp.Evaluator``."""
