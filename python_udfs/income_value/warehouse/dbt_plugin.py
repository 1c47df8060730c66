"""The dbt-duckdb plugin by which the command's builds read the warehouse."""

import os

from dbt.adapters.duckdb.plugins import BasePlugin
from duckdb import DuckDBPyConnection

from income_value.sql_text import literal


class Plugin(BasePlugin):
    """A profile's own `attach` would not quote the path, and dbt would parse anew for each one."""

    def configure_connection(self, conn: DuckDBPyConnection) -> None:
        if path := os.environ.get("INCOME_VALUE_BUILD_READS"):
            conn.execute(f"attach {literal(path)} as warehouse (type duckdb, read_only)")
