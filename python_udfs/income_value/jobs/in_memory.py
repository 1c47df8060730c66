"""Valuation from Python: the same models, seeds and UDFs, with neither dbt nor a warehouse."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from income_value.actuarial.basis import Basis, make_basis
from income_value.catalogue.options import Market
from income_value.catalogue.settings import Settings
from income_value.errors import CheckFailedError, InputError
from income_value.feeds.tables.given import TableLike, table_input
from income_value.jobs.project.description import Job
from income_value.jobs.steps.describe import market_inputs, with_books
from income_value.udfs.handles import store
from income_value.warehouse.direct_build import DirectBuild, built_directly
from income_value.warehouse.inputs import Inputs

Table = TableLike

RESULTS = "int_contracts__results"
_AUDIT = "int_audit__income_values"


def value_contracts(
    contracts: Table,
    as_of: date | str,
    *,
    mapping: str | PathLike[str] | None = None,
    pov_layout: str | PathLike[str] | None = None,
    table: str | None = None,
    corrections: Table | None = None,
    **basis: Any,
) -> pd.DataFrame:
    """Value a table of contracts. Gives one row for each, in the same order.

    A table is a file, a pandas or Polars frame, an Arrow table or stream, or a DuckDB relation.
    `table` names one of several in a DuckDB file. `corrections` is as for `run`.

    The columns are those of `marts.fct_income_values`. A rejected row has the status `rejected`,
    no value, and its `reasons`. `basis` takes `curve`, or `treasury` and `spread_pct`; `cpi` or
    `cpi_rate_pct`; `mortality_table`, `improvement_scale`, `age_rule` and `max_curve_age_days`;
    `mortality_files`, `scale_files` and `base_year`.
    """
    book = Job.of(
        books=[table_input(contracts)],
        mappings=mapping,
        pov_layout=pov_layout,
        table=table,
        corrections=corrections,
    )
    with audited_models(with_books(_inputs(as_of, **basis), book, _warn)) as models:
        results: pd.DataFrame = models.select(RESULTS).order("source_row").df()
    if isinstance(contracts, pd.DataFrame):
        results.index = contracts.index
    return results


def basis_handle(as_of: date | str, **basis: Any) -> int:
    """The first argument of the `annuity_value` UDF, on any connection of this process."""
    with built_directly(_inputs(as_of, **basis)) as models:
        return store(book_basis(models))


def book_basis(models: DirectBuild) -> Basis:
    book = models.select("int_bases__tabulated").filter("basis_name = 'book'")
    [lists] = book.select(
        "valuation_date, monthly_forward_rates, male_mortality, female_mortality"
    ).fetchall()
    return make_basis(*lists)


@contextmanager
def audited_models(inputs: Inputs, threads: int | None = None) -> Iterator[DirectBuild]:
    """The models over these inputs, if the audit passes."""
    with built_directly(inputs, threads) as models:
        require_audit_passes(models)
        yield models


def require_audit_passes(models: DirectBuild) -> None:
    cases = models.select(_AUDIT)
    if failed := cases.filter(f"not {models.macro('audit_case_passes')}")["case_id"].fetchall():
        raise CheckFailedError(f"The audit failed: {', '.join(sorted(x for (x,) in failed))}.")


def _inputs(
    as_of: date | str,
    curve: Table | None = None,
    treasury: Table | None = None,
    spread_pct: float | Sequence[float] = (),
    cpi: Table | None = None,
    mortality_files: Sequence[str | PathLike[str]] = (),
    scale_files: Sequence[str | PathLike[str]] = (),
    base_year: int | None = None,
    **settings: Any,
) -> Inputs:
    market = Market(
        curves=() if curve is None else (table_input(curve),),
        treasury=() if treasury is None else (table_input(treasury),),
        spreads_pct=tuple(spread_pct) if isinstance(spread_pct, Sequence) else (spread_pct,),
        cpi=None if cpi is None else table_input(cpi),
        mortality_files=tuple(map(Path, mortality_files)),
        scale_files=tuple(map(Path, scale_files)),
        base_year=base_year,
    )
    return market_inputs(market, Settings(valuation_date=_date(as_of), **settings), _warn)


def _warn(notice: str) -> None:
    warnings.warn(notice, stacklevel=1)


def _date(as_of: date | str) -> date:
    if isinstance(as_of, date):
        return as_of.date() if isinstance(as_of, datetime) else as_of
    try:
        return date.fromisoformat(as_of)
    except ValueError:
        raise InputError(f'as_of "{as_of}" is not a date such as 2012-02-14.') from None
