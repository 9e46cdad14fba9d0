"""Local search and metaheuristics, which share one solution structure and one set of moves.

A *trial* is a set of edits that is then committed or undone. A *stop* is a customer, or one route's
own copy of the depot. A route's *excess* is its load above the capacity plus its length above the
limit, converted to load. The *penalised cost* is the total length plus penalty * excess for each
route. A *slice* is one call of a compiled loop, which lasts a few milliseconds.
"""
