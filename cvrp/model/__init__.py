"""The problem: its stops, depots, vehicles, roads and rules, and the schedule of a route."""
