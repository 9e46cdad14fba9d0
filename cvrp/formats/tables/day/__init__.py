"""The tables of a day: orders, vehicles and depots."""
