"""The names of carriers and distributors, as the models match them."""

from functools import cache

import duckdb

from income_value.warehouse.templates import dbt_context


@cache
def name_key(name: str) -> str:
    with duckdb.connect() as connection:
        [(text,)] = connection.execute(f"select {key_of('?')}", [name]).fetchall()
    return str(text)


@cache
def key_of(expression: str) -> str:
    """The same, as SQL."""
    return str(dbt_context({})["name_key"](expression))
