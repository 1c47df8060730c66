"""Registers the functions with DuckDB."""

from typing import Any

import duckdb
import numpy as np

from income_value.actuarial.roll_forward import MOVEMENTS
from income_value.actuarial.valuation import VALUES
from income_value.udfs import annuities, curves, handles


def _struct(records: np.dtype[Any]) -> str:
    return f"struct({', '.join(f'{name} double' for name in records.names or ())})"


# Each function with its parameters and result. One that takes a struct declares no parameters:
# DuckDB would cast the struct, and drop a misspelt field unseen.
FUNCTIONS: list[tuple[Any, list[Any] | None, str]] = [
    (handles.valuation_basis, ["date", "double[]", "double[]", "double[]"], "bigint"),
    (annuities.annuity_value, None, _struct(VALUES)),
    (annuities.annuity_payment, None, "double"),
    (annuities.annuity_roll_forward, None, _struct(MOVEMENTS)),
    (annuities.annuity_cash_flows, None, annuities.CASH_FLOWS_TYPE),
    (curves.fit_spreads, None, curves.FIT_TYPE),
]


def register_udfs(connection: duckdb.DuckDBPyConnection) -> None:
    """Add `valuation_basis`, `annuity_value` and the rest to a connection's database."""
    if connection.execute(
        "from duckdb_functions() where function_name = 'annuity_value'"
    ).fetchall():
        return
    arrow: Any = "arrow"
    for function, parameters, result in FUNCTIONS:
        connection.create_function(function.__name__, function, parameters, result, type=arrow)
