"""The six steps from files to marts: describe, plan, land, build, check and publish.

Each takes values and returns one. `jobs/run.py` calls them in order.
"""
