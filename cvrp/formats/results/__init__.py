"""``results.csv``: the table, its cells, and the rows that wait to be written into it."""
