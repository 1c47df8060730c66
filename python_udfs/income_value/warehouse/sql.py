"""Small helpers for talking to DuckDB."""

import re
from typing import Any

from duckdb import DuckDBPyConnection, DuckDBPyRelation

from income_value.errors import REFUSAL_MARK, InputError

_REFUSAL = re.compile(re.escape(REFUSAL_MARK) + r"([^\n]*)")


def literal(text: object) -> str:
    """For the statements that take no parameters, such as ATTACH."""
    return "'" + str(text).replace("'", "''") + "'"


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
