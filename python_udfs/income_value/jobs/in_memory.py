"""Valuation from Python: the same models, seeds and UDFs, with neither dbt nor a warehouse."""

import contextlib
import warnings
from collections.abc import Iterator
from datetime import date, datetime
from os import PathLike
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd

from income_value.errors import CheckFailedError, InputError
from income_value.jobs.inputs import Books, Market, gather_inputs
from income_value.udfs.functions import store_basis
from income_value.warehouse.direct_build import DirectBuild
from income_value.warehouse.landing import Inputs, land
from income_value.warehouse.settings import Settings

Table = pd.DataFrame | str | PathLike[str]


def value_contracts(
    contracts: Table,
    as_of: date | str,
    *,
    curve: Table | None = None,
    mapping: str | PathLike[str] | None = None,
    pov_layout: str | PathLike[str] | None = None,
    **settings: Any,
) -> pd.DataFrame:
    """Value a DataFrame or file of contracts. Gives one row for each, in the same order.

    The columns are those of `marts.fct_income_values`. A rejected row has the status `rejected`,
    no value, and its `reasons`. `settings` are `cpi_rate_pct`, `mortality_table`,
    `improvement_scale`, `age_rule` and `max_curve_age_days`.
    """
    books = Books([_table(contracts)], _path(mapping), pov_layout=_path(pov_layout))
    with _landed(_inputs(books, as_of, curve, settings)) as (connection, models):
        failed = connection.execute(
            f"select case_id from {models.ref('int_audit_results')} where not passed order by 1"
        ).fetchall()
        if failed:
            raise CheckFailedError(f"The audit failed: {', '.join(case for (case,) in failed)}.")
        results = connection.execute(
            f"from {models.ref('int_contracts__results')} order by source_row"
        ).df()
    if isinstance(contracts, pd.DataFrame):
        results.index = contracts.index
    return results


def basis_handle(as_of: date | str, *, curve: Table | None = None, **settings: Any) -> int:
    """The first argument of the `annuity_value` UDF, on any connection of this process."""
    with _landed(_inputs(Books(), as_of, curve, settings)) as (connection, models):
        [basis] = connection.execute(
            "select valuation_date, monthly_forward_rates, male_mortality, female_mortality "
            f"from {models.ref('int_bases__tabulated')} where basis_name = 'book'"
        ).fetchall()
    return store_basis(*basis)


@contextlib.contextmanager
def _landed(inputs: Inputs) -> Iterator[tuple[duckdb.DuckDBPyConnection, DirectBuild]]:
    with duckdb.connect() as connection:
        connection.execute("set enable_progress_bar = false")
        land(connection, inputs)
        yield connection, DirectBuild(connection)


def _inputs(
    books: Books, as_of: date | str, curve: Table | None, settings: dict[str, Any]
) -> Inputs:
    return gather_inputs(
        books,
        Market(None if curve is None else _table(curve)),
        Settings(valuation_date=_date(as_of), **settings),
        notify=lambda notice: warnings.warn(notice, stacklevel=1),
    )


def _table(table: Table) -> pd.DataFrame | Path:
    return table if isinstance(table, pd.DataFrame) else Path(table)


def _path(path: str | PathLike[str] | None) -> Path | None:
    return None if path is None else Path(path)


def _date(as_of: date | str) -> date:
    if isinstance(as_of, date):
        return as_of.date() if isinstance(as_of, datetime) else as_of
    try:
        return date.fromisoformat(as_of)
    except ValueError:
        raise InputError(f'as_of "{as_of}" is not a date such as 2012-02-14.') from None
