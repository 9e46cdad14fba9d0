"""Users' rules in the general search.

A route's *breach* is the sum of the rules' excesses, each in units of its typical size. It counts
as overload, and so has that penalty. A rule is a function of a whole route, so asking it takes
longer than pricing an insertion. The search asks only about the places that could still win.
"""
