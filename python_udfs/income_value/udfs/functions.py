"""Registers the functions with DuckDB."""

from typing import Any

import duckdb

from income_value.actuarial.additional_benefits import TOTALS, YEARS
from income_value.actuarial.carvm import RESERVES, STREAMS
from income_value.actuarial.deferred_annuity import STATES
from income_value.actuarial.moving import MOVED_VALUES
from income_value.actuarial.roll_forward import MOVEMENTS
from income_value.actuarial.scheduled_payments import NEXT_PAYMENTS, SCHEDULED
from income_value.actuarial.valuation import VALUES
from income_value.udfs import annuities, curves, reserves, rmd, schedules
from income_value.udfs.arrow_records import struct_type

# Each function with its parameters and result. One that takes a struct declares no parameters:
# DuckDB would cast the struct, and drop a misspelt field unseen.
FUNCTIONS: list[tuple[Any, list[Any] | None, str]] = [
    (annuities.valuation_basis, ["date", "double[]", "double[]", "double[]"], "bigint"),
    (annuities.annuity_value, None, struct_type(VALUES)),
    (annuities.annuity_value_moved, None, struct_type(MOVED_VALUES)),
    (annuities.annuity_payment, None, "double"),
    (annuities.annuity_roll_forward, None, struct_type(MOVEMENTS)),
    (annuities.annuity_cash_flows, None, annuities.CASH_FLOWS_TYPE),
    (schedules.annuity_next_payment, None, struct_type(NEXT_PAYMENTS)),
    (curves.fit_spreads, None, curves.FIT_TYPE),
    (schedules.annuity_scheduled_payments, None, struct_type(SCHEDULED)),
    (rmd.rmd_basis, ["double[]", "double[]"], "bigint"),
    (rmd.additional_benefits, None, struct_type(TOTALS)),
    (rmd.additional_benefits_by_year, None, f"{struct_type(YEARS)}[]"),
    (annuities.generational_basis, ["date", *["double[]"] * 4], "bigint"),
    (reserves.reserve_basis, None, "bigint"),
    (reserves.carvm_reserve, None, struct_type(RESERVES)),
    (reserves.carvm_streams, None, f"{struct_type(STREAMS)}[]"),
    (reserves.advance_contract, None, struct_type(STATES)),
    (reserves.interest_adequacy, None, struct_type(reserves.ADEQUACY)),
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
