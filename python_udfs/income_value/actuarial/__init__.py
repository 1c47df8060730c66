"""The mathematics, on arrays. Imports nothing else of ours, nor DuckDB or dbt."""
