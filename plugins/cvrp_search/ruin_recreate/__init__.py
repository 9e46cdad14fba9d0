"""The ruin-and-recreate loop.

Each trial removes customers, orders, reinserts and accepts or not.
"""
