"""Fits one spread to the premiums of the warehouse's own recent contracts."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection

from income_value.errors import CheckFailedError
from income_value.jobs.calibrate import treasury_inputs
from income_value.jobs.in_memory import audited_models
from income_value.jobs.project.description import Job
from income_value.warehouse.sql import rows_of
from income_value.warehouse.store import open_for_reading

LEAST_SALES = 10
_MOST_SALES = 20_000  # the latest; more would not make the fit usefully surer


@dataclass(frozen=True)
class SalesFit:
    curve: list[dict[str, Any]]  # rows of a curve file
    first_issued: date
    last_issued: date
    sales_read: int
    sales_used: int
    spread_pct: float
    scatter_pct: float  # of premiums about their values on the fit
    margin_pct: float  # of the spread, at 95%


def calibrate_to_sales(job: Job, days: int, notify: Callable[[str], None]) -> SalesFit:
    """Those issued in so many days up to the job's date."""
    since = job.as_of - timedelta(days)
    inputs = treasury_inputs(job, job, notify)
    with open_for_reading(job.warehouse, "fct_contract_terms", job.wait_seconds) as warehouse:
        sales, terms = _recent_sales(warehouse, since, job.as_of)
    issued = sorted(set(sales["issue_date"].to_pylist()))
    inputs = inputs.with_table("revalued_days", [{"valuation_date": day} for day in issued])
    with audited_models(inputs) as models:
        models.give("stored.fct_income_values", sales)
        models.give("stored.fct_contract_terms", terms)
        [fit] = rows_of(models.select("int_calibration__sales"))
        treasury = models.select("int_curve_rates").filter(
            "basis_name = 'book' and treasury_rate_pct is not null"
        )
        rates = treasury.select("curve_year, treasury_rate_pct").order("curve_year").fetchall()
    if fit["sales_used"] < LEAST_SALES:
        raise CheckFailedError(
            f"No curve was written. It takes {LEAST_SALES} fixed annuities with a premium, issued "
            f"from {since} to {job.as_of}, and {fit['sales_used']} could be used. Try more --days."
        )
    curve = [
        {
            "curve_date": job.as_of,
            "tenor_years": years,
            "treasury_rate_pct": rate,
            "spread_pct": fit["spread_pct"],
            "curve_source": "calibrated_sales",
        }
        for years, rate in rates
    ]
    return SalesFit(curve, issued[0], issued[-1], **fit)


def _recent_sales(
    warehouse: DuckDBPyConnection, since: date, as_of: date
) -> tuple[pa.Table, pa.Table]:
    """As each carrier's latest load has them, so that corrections count and free looks do not."""
    sales = warehouse.sql(
        """
        select valuation_date, carrier, contract_id, issue_date from marts.fct_income_values
        where issue_date between $since and $as_of and premium > 0
            and (carrier, valuation_date) in (
                select (carrier, max(valuation_date)) from marts.carrier_loads
                where valuation_date <= $as_of and contracts_valued > 0 group by carrier
            )
        order by issue_date desc, carrier, contract_id limit $most
        """,
        params={"since": since, "as_of": as_of, "most": _MOST_SALES},
    ).to_arrow_table()
    warehouse.register("sales", sales)
    terms = (
        "from marts.fct_contract_terms semi join sales using (valuation_date, carrier, contract_id)"
    )
    return sales, warehouse.sql(terms).to_arrow_table()
