"""Instances and solutions as text: VRPLIB, and the older layouts of the OR-Library."""
