"""A start for short routes, from the linear relaxation of set partitioning.

Short, full routes are a packing problem. Ruin and recreate changes a few routes at a time, and so
seldom finds the long chains of exchanges that gather spare capacity and save a far route. The
relaxation sees all routes at once, and with few customers in a route it is tight and cheap.
"""
