"""The marts that are views of the others, for BI tools. They are made where they are read."""

import csv
from collections.abc import Callable

from duckdb import DuckDBPyConnection

from income_value.catalogue.groups import GROUPS, OTHER_GROUPS
from income_value.warehouse.comments import store_comments
from income_value.warehouse.direct_build import DirectBuild
from income_value.warehouse.marts import Mart, read_marts, read_views
from income_value.warehouse.sql import has_table, identifier, literal, no_rows, table_names

OURS = "Kept by income-value."  # the end of each one's description


class _Views(DirectBuild):
    """They last, so they can read nothing temporary. A name that the user has taken is left."""

    def __init__(self, connection: DuckDBPyConnection) -> None:
        present, self.taken = table_names(connection), _names_taken(connection)
        marts = {
            name: f"marts.{name}" if f"marts.{name}" in present else no_rows(mart.types)
            for name, mart in read_marts().items()
        }
        groups = [*GROUPS, *OTHER_GROUPS]
        super().__init__(
            connection, marts, mart_groups=groups, own_columns=_own_columns(connection)
        )

    def _seed(self, name: str) -> str:
        with self._seeds[name].open(encoding="utf-8", newline="") as file:
            header, *rows = csv.reader(file)
        values = ", ".join(f"({', '.join(map(literal, row))})" for row in rows)
        return f"(select * from (values {values}) as seed ({', '.join(map(identifier, header))}))"

    def _create(self, name: str, query: str, is_table: bool) -> str:
        if name in self.taken:
            return f"({query})"
        self._connection.execute(f"create or replace view marts.{name} as {query}")
        return f"marts.{name}"


def create_views(connection: DuckDBPyConnection, notify: Callable[[str], None]) -> None:
    """In the `marts` schema, over the marts that it has."""
    if not has_table(connection, "marts", "fct_positions"):
        return
    views = _Views(connection)
    for name in read_views():
        views.ref(name)
        if name in views.taken:
            notify(f"marts.{name} is your own, so our view of that name is left out.")
    store_comments(connection, [x for x in read_views().values() if x.name not in views.taken])


def our_views(connection: DuckDBPyConnection) -> list[Mart]:
    taken, views = _names_taken(connection), read_views().values()
    return [x for x in views if x.name not in taken and has_table(connection, "marts", x.name)]


def _names_taken(connection: DuckDBPyConnection) -> set[str]:
    rows = connection.execute(
        "select lower(table_name) from information_schema.tables "
        "where table_catalog = current_database() and table_schema = 'marts' "
        "and not ends_with(trim(coalesce(table_comment, ''), ' ' || chr(10)), ?)",
        [OURS],
    ).fetchall()
    return {name for (name,) in rows}


def _own_columns(connection: DuckDBPyConnection) -> list[str]:
    """Those of the latest positions."""
    [(latest,)] = connection.execute(
        "select max(valuation_date) from marts.carrier_loads"
    ).fetchall()
    rows = connection.execute(
        "select distinct unnest(json_keys(own_columns)) from marts.fct_positions "
        "where valuation_date = ? and json_valid(own_columns) order by 1",
        [latest],
    ).fetchall()
    return [name for (name,) in rows]
