"""The dbt-duckdb plugin: name `income_value.udfs.plugin` under `plugins` in a profile."""

from dbt.adapters.duckdb.plugins import BasePlugin
from duckdb import DuckDBPyConnection

from income_value.udfs.functions import register_udfs


class Plugin(BasePlugin):
    def configure_connection(self, conn: DuckDBPyConnection) -> None:
        register_udfs(conn)
