from datetime import date

import duckdb
import pytest

from income_value.errors import InputError, WarehouseError
from income_value.jobs.documents.households import require_statement_marts
from income_value.warehouse.dbt_marts import require_positions

OCTOBER, NOVEMBER = date(2025, 10, 31), date(2025, 11, 30)


def two_months(*marts):
    """Both months were valued again, and the last of the marts has only October's new run."""
    connection = duckdb.connect()
    connection.execute("create schema marts")
    for mart, november in zip(marts, [("new", 2), ("old", 1)], strict=True):
        connection.execute(
            f"create table marts.{mart} (valuation_date date, run_id text, income_value int)"
        )
        connection.executemany(
            f"insert into marts.{mart} values (?, ?, ?)",
            [(OCTOBER, "new", 2), (NOVEMBER, *november)],
        )
    return connection


def test_positions_that_dbt_left_behind_the_values_are_refused():
    with two_months("fct_income_values", "fct_positions") as connection:
        require_positions(connection, OCTOBER)
        with pytest.raises(WarehouseError, match="positions of 2025-11-30 are behind"):
            require_positions(connection, NOVEMBER)


def test_statements_behind_the_positions_are_refused():
    with (
        two_months("fct_positions", "fct_statement_contracts") as connection,
        pytest.raises(InputError, match="marts of 2025-11-30 are not built"),
    ):
        require_statement_marts(connection, [OCTOBER, NOVEMBER])
