"""Adapters to other people's solvers, which the extra ``peers`` installs."""
