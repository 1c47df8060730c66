"""Stores the marts' descriptions as comments, which is where BI tools look for them."""

from collections.abc import Iterable

from duckdb import DuckDBPyConnection

from income_value.warehouse.marts import Mart
from income_value.warehouse.sql import identifier, literal

_PRESENT = """
    select table_name, table_type, table_comment, column_name, column_comment
    from information_schema.tables
    inner join information_schema.columns using (table_catalog, table_schema, table_name)
    where table_catalog = current_database() and table_schema = 'marts' and table_name in ?
"""


def store_comments(connection: DuckDBPyConnection, marts: Iterable[Mart]) -> None:
    """On those that the `marts` schema has. A comment that is already right is not written."""
    by_name = {mart.name: mart for mart in marts}
    wanted = {}
    for name, kind, comment, column, column_comment in connection.execute(
        _PRESENT, [list(by_name)]
    ).fetchall():
        mart = by_name[name]
        if comment != mart.description:
            wanted[f"{'view' if kind == 'VIEW' else 'table'} marts.{name}"] = mart.description
        if column_comment != (text := mart.column_descriptions.get(column, column_comment)):
            wanted[f"column marts.{name}.{identifier(column)}"] = text
    if wanted:
        connection.execute(
            "; ".join(f"comment on {place} is {literal(text)}" for place, text in wanted.items())
        )
