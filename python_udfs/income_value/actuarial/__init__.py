"""The mathematics, on arrays. Imports nothing else of ours, nor DuckDB or dbt."""

# How far a projection runs. It stands here so that the gate can read it without loading numba.
HORIZON_YEARS = 200
