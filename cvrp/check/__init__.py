"""Judging routes: ``Solution``, the referee, and the reasons for what is left out."""
