"""Copies of the marts for other tools to read, so that none of them holds the warehouse."""
