"""Local search and metaheuristics, on one route structure and one set of moves."""
