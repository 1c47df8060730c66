"""Renders SQL for the commands that only read, with the project's macros, seeds and marts."""

from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from income_value.project import project_dir, seed_paths
from income_value.warehouse.marts import read_marts
from income_value.warehouse.migration import positions
from income_value.warehouse.sql import literal, no_rows
from income_value.warehouse.templates import dbt_context, render
from income_value.warehouse.views import mart_or_blank

_MACROS = ("bands.sql", "dimensions.sql", "fees.sql", "inputs.sql", "mortality.sql", "parsing.sql")


class Queries:
    def __init__(self, connection: DuckDBPyConnection) -> None:
        self._connection = connection
        self._context = dbt_context(
            *_MACROS,
            ref=lambda package, name: self.ref(name),
            var=lambda *_: None,  # nothing is landed, and nothing supplied
            builds=lambda *_: True,
        )

    def ref(self, name: str) -> str:
        """A seed or a mart. What an older warehouse lacks of a mart is blank."""
        if seed := seed_paths().get(name):
            types = "auto_type_candidates = ['bigint', 'double', 'varchar']"
            return f"read_csv({literal(seed)}, header = true, hive_partitioning = false, {types})"
        if name == "fct_positions":
            return positions(self._connection)
        mart = read_marts()[name]
        stored = mart_or_blank(self._connection, mart)
        return f"({no_rows(mart.types)} union all by name from {stored})"

    def macro(self, name: str, *arguments: str) -> str:
        return str(self._context[name](*arguments))

    def model(self, name: str, **names: Any) -> str:
        [path] = (project_dir() / "models").rglob(f"{name}.sql")
        return self.render(path, **names)

    def render(self, path: Path, **names: Any) -> str:
        return render(path, self._context, **names)
