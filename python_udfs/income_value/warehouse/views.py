"""The marts that are views of the others, for BI tools. They are made where they are read."""

import csv
from collections.abc import Callable
from functools import cache

from duckdb import DuckDBPyConnection

from income_value.project import project_dir, seed_paths
from income_value.warehouse.comments import store_comments
from income_value.warehouse.marts import Mart, read_marts, read_views
from income_value.warehouse.sql import has_table, identifier, literal, no_rows
from income_value.warehouse.templates import dbt_context, render

_OURS = "Kept by income-value."  # the end of each one's description


def create_views(connection: DuckDBPyConnection, notify: Callable[[str], None]) -> None:
    """In the `marts` schema, over the marts that it has. A name that the user has taken is left."""
    if not has_table(connection, "marts", "fct_positions"):
        return
    marts, views, seeds = read_marts(), read_views(), seed_paths()
    taken, made = _names_taken(connection), set[str]()

    @cache
    def ref(package: str, name: str) -> str:
        if name in seeds:
            return _as_values(name)
        if name in marts:
            return mart_or_blank(connection, marts[name])
        if name not in made:
            query = render(project_dir() / "models" / "marts" / "bi" / f"{name}.sql", context)
            if name in taken:
                return f"({query})"
            connection.execute(f"create or replace view marts.{name} as {query}")
            made.add(name)
        return f"marts.{name}"

    variables = {"own_columns": _own_columns(connection)}
    context = dbt_context(
        "dimensions.sql", "inputs.sql", ref=ref, builds=lambda *_: True, var=variables.get
    )
    for name in views:
        ref("income_value", name)
        if name in taken:
            notify(f"marts.{name} is your own, so our view of that name is left out.")
    store_comments(connection, [views[name] for name in made])


def mart_or_blank(connection: DuckDBPyConnection, mart: Mart) -> str:
    """What a `ref` to it stands for in a warehouse, which may never have built it."""
    is_there = has_table(connection, "marts", mart.name)
    return f"marts.{mart.name}" if is_there else no_rows(mart.types)


def advisor_key() -> str:
    """As SQL, of a row's `distributor` and `advisor_id`."""
    return str(dbt_context("dimensions.sql")["advisor_key"]())


def our_views(connection: DuckDBPyConnection) -> list[Mart]:
    taken, views = _names_taken(connection), read_views().values()
    return [x for x in views if x.name not in taken and has_table(connection, "marts", x.name)]


def _names_taken(connection: DuckDBPyConnection) -> set[str]:
    rows = connection.execute(
        "select lower(table_name) from information_schema.tables "
        "where table_catalog = current_database() and table_schema = 'marts' "
        "and not ends_with(trim(coalesce(table_comment, ''), ' ' || chr(10)), ?)",
        [_OURS],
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


def _as_values(seed: str) -> str:
    with seed_paths()[seed].open(encoding="utf-8", newline="") as file:
        header, *rows = csv.reader(file)
    values = ", ".join(f"({', '.join(map(literal, row))})" for row in rows)
    return f"(select * from (values {values}) as seed ({', '.join(map(identifier, header))}))"
