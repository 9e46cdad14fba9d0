"""Published methods to compare ``auto`` with. They use the plain evaluator."""
