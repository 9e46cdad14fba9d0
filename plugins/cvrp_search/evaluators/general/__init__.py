"""The evaluator for instances with ``features``, with the moves that change vehicles.

A route may break limits at a penalty. Its *overload* is its load above the capacities, in units of
the mean demand. Its *overtime* is its time warp, plus its time above the shift, plus the time to
drive its distance above the limit. *Time warp* is the time by which a late vehicle would have to go
back to be on time (Vidal et al., 2013). Skills and the order of backhauls are never broken.

A route's *breach* is the sum of the excesses that users' rules give it, each in units of its
typical size. It counts as overload, and so has that penalty. So does each closed road.
"""
