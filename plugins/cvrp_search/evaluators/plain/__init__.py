"""The evaluator for instances without features, and the methods that only suit those."""
