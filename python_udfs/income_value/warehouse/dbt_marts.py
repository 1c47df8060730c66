"""Reads a warehouse that plain dbt has built, in whichever schema its project put the marts."""

import os
from datetime import date

from duckdb import DuckDBPyConnection

from income_value.errors import WarehouseError
from income_value.warehouse.marts import read_marts
from income_value.warehouse.sql import has_table, identifier
from income_value.warehouse.views import create_views

SCHEMA_VARIABLE = "INCOME_VALUE_SCHEMA"


def is_published(connection: DuckDBPyConnection) -> bool:
    """By the command. Plain dbt keeps no ledger, and can leave one mart behind another."""
    return has_table(connection, "meta", "format")


def use_dbt_marts(connection: DuckDBPyConnection) -> None:
    """Unless the command has published here, makes `marts` stand for dbt's on this connection."""
    chosen = os.environ.get(SCHEMA_VARIABLE) or None
    if has_table(connection, "meta", "snapshot") or (
        is_published(connection) and chosen in (None, "marts")
    ):
        return
    tables = dict(
        connection.execute(
            "select schema_name, list(table_name) from duckdb_tables() "
            "where database_name = current_database() and table_name in ? "
            "group by all having list_has_all(list(table_name), ['runs', 'audit_results'])",
            [list(read_marts())],
        ).fetchall()
    )
    if chosen not in tables and (chosen or len(tables) > 1):
        raise WarehouseError(
            f"The schemas with our marts are: {', '.join(sorted(tables)) or 'none'}. "
            f"Name one in {SCHEMA_VARIABLE}."
        )
    if not tables:
        return
    schema = chosen or next(iter(tables))
    connection.execute("attach ':memory:' as dbt; use dbt; create schema marts")
    for name in tables[schema]:
        connection.execute(
            f"create view marts.{name} as from warehouse.{identifier(schema)}.{name}"
        )
    if "fct_positions" in tables[schema] and (
        "advisor_key" in connection.table("marts.fct_positions").columns
    ):
        create_views(connection, lambda notice: None)


def is_behind(
    connection: DuckDBPyConnection, mart: str, source: str, figures: str, day: date
) -> bool:
    """Whether `source` gives any `figures` on the day that the mart built from it does not."""
    of_source, of_mart = (
        f"select {figures} from marts.{name} where valuation_date = $1" for name in (source, mart)
    )
    return bool(connection.execute(f"{of_source} except {of_mart}", [day]).fetchall())


def require_positions(connection: DuckDBPyConnection, as_of: date) -> None:
    """A selection such as `+fct_income_values` leaves them behind the values."""
    if is_published(connection) or not has_table(connection, "marts", "fct_positions"):
        return
    if is_behind(connection, "fct_positions", "fct_income_values", "run_id", as_of):
        raise WarehouseError(
            f"The positions of {as_of} are behind its values. "
            "Run `dbt build --select +fct_positions`."
        )
