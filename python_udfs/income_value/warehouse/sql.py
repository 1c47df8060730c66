"""Small helpers for talking to DuckDB."""

import json
import re
from collections.abc import Iterable, Mapping
from typing import Any

from duckdb import DuckDBPyConnection, DuckDBPyRelation

from income_value.errors import REFUSAL_MARK, InputError
from income_value.sql_text import identifier as identifier
from income_value.sql_text import literal as literal

_REFUSAL = re.compile(re.escape(REFUSAL_MARK) + r"([^\n]*)")


def no_rows(types: Mapping[str, str]) -> str:
    """A query with these columns."""
    columns = ", ".join(f"null::{kind} as {identifier(name)}" for name, kind in types.items())
    return f"(select {columns} where false)"


def rows_as_query(rows: Iterable[Mapping[str, object]], types: Mapping[str, str]) -> str:
    """A query that gives these few rows, on any connection."""
    text, structure = json.dumps(list(rows), default=str), json.dumps([types])
    return f"select unnest(from_json({literal(text)}, {literal(structure)}), max_depth := 2)"


def has_table(connection: DuckDBPyConnection, schema: str, table: str) -> bool:
    """Or a view."""
    return bool(
        connection.execute(
            "from information_schema.tables "
            "where table_catalog = current_database() and table_schema = ? and table_name = ?",
            [schema, table],
        ).fetchall()
    )


def table_names(connection: DuckDBPyConnection, database: str | None = None) -> set[str]:
    """Tables and views, as `schema.name`. Asking once is quicker than `has_table` for each."""
    rows = connection.execute(
        "select table_schema, table_name from information_schema.tables "
        "where table_catalog = coalesce(?, current_database())",
        [database],
    ).fetchall()
    return {f"{schema}.{name}" for schema, name in rows}


def full_name(connection: DuckDBPyConnection, table: str) -> str:
    """With its database, so that a view in another database can read it."""
    [(database,)] = connection.execute("select current_database()").fetchall()
    return f"{identifier(database)}.{table}"


def path_of(connection: DuckDBPyConnection) -> str | None:
    """None for a database in memory."""
    query = "select path from duckdb_databases() where database_name = current_database()"
    [(path,)] = connection.execute(query).fetchall()
    return path or None


def ensure_table(connection: DuckDBPyConnection, table: str, types: Mapping[str, str]) -> None:
    """Makes the table, or gives it the columns that an earlier release did not."""
    connection.execute(f"create table if not exists {table} as {no_rows(types)}")
    present = connection.table(table).columns
    for name, kind in types.items():
        if name not in present:
            connection.execute(f"alter table {table} add column {identifier(name)} {kind}")


def records(
    connection: DuckDBPyConnection, query: str, *parameters: object
) -> list[dict[str, Any]]:
    return rows_of(connection.sql(query, params=parameters or None))


def rows_of(relation: DuckDBPyRelation) -> list[dict[str, Any]]:
    return [dict(zip(relation.columns, row, strict=True)) for row in relation.fetchall()]


def raise_if_refused(database_message: str) -> None:
    """The models stop through the `refuse` macro on input that they cannot use."""
    if refusal := _REFUSAL.search(database_message):
        raise InputError(refusal[1])
