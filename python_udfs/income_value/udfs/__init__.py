"""The kernel as Arrow-vectorised DuckDB functions."""
