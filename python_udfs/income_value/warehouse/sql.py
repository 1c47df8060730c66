"""Small helpers for talking to DuckDB."""

import re
from typing import Any

from duckdb import DuckDBPyConnection

from income_value.errors import InputError

_REFUSAL = re.compile(r"\[income-value\] ([^\n]*)")


def literal(text: object) -> str:
    """For the statements that take no parameters, such as ATTACH."""
    return "'" + str(text).replace("'", "''") + "'"


def records(
    connection: DuckDBPyConnection, query: str, *parameters: object
) -> list[dict[str, Any]]:
    cursor = connection.execute(query, parameters)
    names = [column[0] for column in cursor.description]
    return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]


def raise_if_refused(database_message: str) -> None:
    """The models stop through the `refuse` macro on input that they cannot use."""
    if refusal := _REFUSAL.search(database_message):
        raise InputError(refusal[1])
