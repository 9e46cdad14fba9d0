"""Acceptance criteria, which decide by how much a trial may raise the cost."""
