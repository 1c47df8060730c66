"""Drafts a carrier's mapping from a file's headers and cells.

Whatever would change a value, and is not certain, is left as a comment for the user to decide.
"""
